/** A stack machine in a switch loop, running a program that adds up the lengths of Collatz sequences. */
public class Interpreter {
    private static final int PUSH = 0, LOAD = 1, STORE = 2, ADD = 3, MULTIPLY = 4, AND = 5, SHIFT = 6;
    private static final int JUMP = 7, JUMP_IF_ZERO = 8, JUMP_IF_EQUAL = 9, HALT = 10;

    private static final int START = 0, VALUE = 1, STEPS = 2;

    private static final int[] PROGRAM = {
        /*  0 */ PUSH, 20_000, STORE, START,
        /*  4 */ LOAD, START, STORE, VALUE,
        /*  8 */ LOAD, VALUE, PUSH, 1, JUMP_IF_EQUAL, 49,
        /* 14 */ LOAD, STEPS, PUSH, 1, ADD, STORE, STEPS,
        /* 21 */ LOAD, VALUE, LOAD, VALUE, PUSH, 1, AND, JUMP_IF_ZERO, 42,
        /* 30 */ PUSH, 3, MULTIPLY, PUSH, 1, ADD, STORE, VALUE, JUMP, 8,
        /* 40 */ HALT, HALT,
        /* 42 */ PUSH, 1, SHIFT, STORE, VALUE, JUMP, 8,
        /* 49 */ LOAD, START, PUSH, -1, ADD, STORE, START,
        /* 56 */ LOAD, START, JUMP_IF_ZERO, 40, JUMP, 4,
    };

    public static String run() {
        long[] variables = new long[3];
        execute(PROGRAM, variables);
        return Long.toString(variables[STEPS]);
    }

    private static void execute(int[] code, long[] variables) {
        long[] stack = new long[16];
        int top = -1;
        int next = 0;
        while (true) {
            switch (code[next++]) {
                case PUSH -> stack[++top] = code[next++];
                case LOAD -> stack[++top] = variables[code[next++]];
                case STORE -> variables[code[next++]] = stack[top--];
                case ADD -> stack[--top] += stack[top + 1];
                case MULTIPLY -> stack[--top] *= stack[top + 1];
                case AND -> stack[--top] &= stack[top + 1];
                case SHIFT -> stack[--top] >>= stack[top + 1];
                case JUMP -> next = code[next];
                case JUMP_IF_ZERO -> next = stack[top--] == 0 ? code[next] : next + 1;
                case JUMP_IF_EQUAL -> next = stack[top--] == stack[top--] ? code[next] : next + 1;
                case HALT -> {
                    return;
                }
                default -> throw new IllegalStateException("bad instruction");
            }
        }
    }
}
