import java.lang.reflect.InvocationTargetException;
import java.lang.reflect.Method;

/** In each case, the last instruction that could meet a null does. Prints every case's name and message. */
public class NullCases {
    static NullCases shared;
    static NullCases[][] grid = new NullCases[200][3];
    NullCases next;
    long total;
    int[] indices = {1};

    static NullCases find(Object key, String[] names, StringBuilder text, java.util.List<?> list) { return null; }
    void take(long first, double second, Object third) {}

    Object caseOwnField(long unused, NullCases given) { return next.next; }
    Object caseParameter(long unused, NullCases given) { return given.next; }
    Object caseRewrittenParameter(long unused, NullCases given) { given = shared; return given.next; }
    void caseLocal(long unused, NullCases given) { String text = null; text.length(); }
    void caseStatic(long unused, NullCases given) { shared.total = 1L; }
    void caseCall(long unused, NullCases given) { given.take(1L, 2.0, this); }
    Object caseResult(long unused, NullCases given) { return find(null, null, null, null).next; }
    Object caseElements(long unused, NullCases given) { return grid[150][indices[0]].next; }
    Object caseComputedIndex(long unused, NullCases given) { int i = 1; return grid[i + 1][i].next; }
    Object caseCallAsIndex(long unused, NullCases given) { return grid["".length()][2].next; }
    Object caseNewObject(long unused, NullCases given) { return new NullCases().next.next; }
    Object caseCast(long unused, NullCases given) { Object any = null; return ((NullCases) any).next; }
    Object caseMerge(long unused, NullCases given) { return (unused > 0 ? given : shared).next; }
    Object caseConstant(long unused, NullCases given) { return ((NullCases) null).next; }
    Object caseAssignment(long unused, NullCases given) { return (next = given).next; }
    int caseLength(long unused, NullCases given) { int[] values = null; return values.length; }
    int caseLoad(long unused, NullCases given) { byte[] values = null; return values[0]; }
    void caseStore(long unused, NullCases given) { double[] values = null; values[0] = 1; }
    void caseThrow(long unused, NullCases given) { Error error = null; throw error; }
    void caseInterface(long unused, NullCases given) { Comparable<String> order = null; order.compareTo(""); }

    Object caseLongChain(long unused, NullCases given) {
        NullCases first = null;
        for (int i = 0; i < 7; i++) first = link(first);
        return first.next.next.next.next.next.next.next.next;
    }

    Object caseInHandler(long unused, NullCases given) {
        try {
            return 1 / (int) unused;
        } catch (ArithmeticException expected) {
            return given.next;
        }
    }

    static NullCases link(NullCases rest) { NullCases node = new NullCases(); node.next = rest; return node; }

    public static void main(String[] arguments) throws Exception {
        for (Method method : NullCases.class.getDeclaredMethods()) {
            if (!method.getName().startsWith("case")) continue;
            try {
                method.invoke(new NullCases(), 0L, null);
            } catch (InvocationTargetException thrown) {
                System.out.println(method.getName() + "\t" + thrown.getCause().getMessage());
            }
        }
    }
}
