/** A NullPointerException says what could not be done and which expression was null. */
public class NullPointerMessages {
    static NullPointerMessages shared;
    NullPointerMessages next;
    long[][] table = new long[2][];
    int value;

    static String nothing(int number, String[] words) { return null; }

    void provoke(int which, Object parameter) {
        int[] local = null;
        int index = 1;
        switch (which) {
            case 0: value = next.value; break;
            case 1: shared.value = 1; break;
            case 2: value = local.length; break;
            case 3: value = local[0]; break;
            case 4: table[index][0] = 1; break;
            case 5: parameter.toString(); break;
            case 6: nothing(1, null).indexOf("a", 2); break;
            case 7: ((Runnable) parameter).run(); break;
            case 8: synchronized (parameter) { break; }
            case 9: throw (RuntimeException) parameter;
            case 10: value = (Integer) parameter; break;
            case 11: (value == 0 ? next : shared).value++; break;
            case 12: throw new NullPointerException();
            default: System.arraycopy(local, 0, local, 0, 0);
        }
    }

    public static void main(String[] arguments) {
        for (int which = 0; which <= 13; which++) {
            try {
                new NullPointerMessages().provoke(which, null);
            } catch (NullPointerException e) {
                System.out.println(e.getMessage());
            }
        }
    }
}
