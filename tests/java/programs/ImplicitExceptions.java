/** The messages of the exceptions that the VM itself throws. */
public class ImplicitExceptions {
    static int zero;
    static int minusOne = -1;

    static Object provoke(int which) throws Exception {
        Object text = "text";
        Object own = new ImplicitExceptions();
        Object[] strings = new String[2];
        int[] ints = new int[3];
        switch (which) {
            case 0: return 1 / zero;
            case 1: return 1L % zero;
            case 2: return ints[3];
            case 3: return strings[minusOne] = null;
            case 4: return new int[minusOne];
            case 5: return new String[Integer.MIN_VALUE + zero];
            case 6: return new int[zero][minusOne];
            case 7: return strings[0] = own;
            case 8: return (Integer) text;
            case 9: return (Runnable) own;
            case 10: return (ImplicitExceptions) text;
            case 11: return (long[]) (Object) ints;
            case 12: return (ImplicitExceptions[]) strings;
            case 13: return ((ImplicitExceptions) own).clone();
            case 14: own.notify(); break;
            case 15: own.wait(); break;
            case 16: System.arraycopy(ints, 1, ints, 0, 3); break;
            case 17: System.arraycopy(ints, 0, ints, minusOne, 1); break;
            case 18: System.arraycopy(strings, 0, strings, 0, minusOne); break;
            case 19: System.arraycopy(ints, 0, new long[3], 0, 1); break;
            case 20: System.arraycopy(ints, 0, strings, 0, 1); break;
            case 21: System.arraycopy(text, 0, ints, 0, 1); break;
            case 22: System.arraycopy(new Object[] {own}, 0, strings, 0, 1); break;
            case 23: return new long[Integer.MAX_VALUE];
            case 24: return Class.forName("no.such.Type");
            case 25: Thread.sleep(minusOne); break;
            default: missing();
        }
        return "nothing thrown";
    }

    static native void missing();

    public static void main(String[] arguments) {
        for (int which = 0; which <= 26; which++) {
            try {
                System.out.println(provoke(which));
            } catch (Throwable thrown) {
                System.out.println(thrown);
            }
        }
    }
}
