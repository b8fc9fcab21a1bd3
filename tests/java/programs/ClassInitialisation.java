/** What triggers initialisation and in which order; cycles, failures, and threads that wait for another's. */
public class ClassInitialisation {
    static int say(String message) {
        System.out.println(message);
        return message.length();
    }

    interface Plain { int MARK = say("Plain"); }
    interface WithDefault { int MARK = say("WithDefault"); default void method() {} }
    static class Parent { static int inherited = say("Parent"); }
    static class Child extends Parent implements Plain, WithDefault {
        static final int CONSTANT = 5;
        static { say("Child"); }
    }
    static class ByCall { static { say("ByCall"); } static void call(int argument) { say("called"); } }
    static class ByStore { static int field = say("ByStore"); }
    static class ByName { static { say("ByName"); } }

    static class Egg { static int value = Hen.value + 1; }
    static class Hen { static int value = Egg.value + 10; }

    static class Broken { static int value = 1 / "".length(); }
    static class BrokenChild extends Broken {}
    static class Fatal { static { if (say("Fatal") > 0) throw new AssertionError("as it is"); } }

    /** Its method becomes hot while it is being initialised, and must still make other threads wait. */
    static class Slow {
        static int state;
        static final Thread READER = new Thread(new Reader());

        static {
            for (int i = 0; i < 2_000_000; i++) state = read() + 1;
            READER.start();
            try {
                Thread.sleep(50);
            } catch (InterruptedException e) {
                throw new AssertionError(e);
            }
            state = -1;
        }

        static int read() { return state; }
    }

    static class Reader implements Runnable {
        public void run() { System.out.println(Slow.read()); }
    }

    static void fail(int which) {
        try {
            if (which == 0) System.out.println(Broken.value);
            if (which == 1) new BrokenChild();
            if (which == 2) new Fatal();
        } catch (Error error) {
            System.out.println(error);
            if (!(error instanceof NoClassDefFoundError)) System.out.println(error.getCause());
        }
    }

    public static void main(String[] arguments) throws Exception {
        System.out.println(Child.CONSTANT + new Child[1].length + Child.class.getName().length());
        System.out.println((Object) arguments instanceof Child);
        System.out.println(Child.inherited);
        new Child();
        System.out.println(Plain.MARK);
        ByCall.call(say("argument first"));
        ByStore.field = say("value first");
        System.out.println(ByStore.field);
        Class.forName("ClassInitialisation$ByName", false, ClassInitialisation.class.getClassLoader());
        say("loaded");
        Class.forName("ClassInitialisation$ByName");
        System.out.println(Egg.value * 100 + Hen.value);
        for (int i = 0; i < 6; i++) fail(i / 2);
        Slow.READER.join();
    }
}
