public class Family {
    interface Named {
        int LIMIT = "four".length();

        int name();

        default int twice() {
            return secret() + name();
        }

        private int secret() {
            return LIMIT;
        }

        static int of(Named named) {
            return named.twice();
        }
    }

    abstract static class Parent implements Named {
        protected int age = 40;

        int grow() {
            return ++age;
        }

        final int fixed() {
            return name();
        }
    }

    static class Child extends Parent implements Cloneable {
        public int name() {
            return 5;
        }

        int grow() {
            return super.grow() + super.twice();
        }
    }

    public static Object run() {
        Parent child = new Child();
        return Named.of(child) + child.grow() * child.fixed() + child.age;
    }
}
