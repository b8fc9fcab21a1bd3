# javac, jar and javap on a module, and then jshell.
mkdir -p greeter/hello
echo 'module greeter { exports hello; }' > greeter/module-info.java
cat > greeter/hello/Main.java <<'END'
package hello;

public record Main(String name) {
    public static void main(String[] arguments) {
        System.out.println(new Main(arguments[0]) + " in " + Main.class.getModule());
    }
}
END
javac -d classes greeter/module-info.java greeter/hello/Main.java
jar --create --file greeter.jar --main-class hello.Main -C classes .
jar --list --file greeter.jar | sort
javap -c -p -cp greeter.jar hello.Main
java -p greeter.jar -m greeter world

jshell --execution local -s - <<'END'
int square(int n) { return n * n; }
System.out.println(IntStream.rangeClosed(1, 10).map(n -> square(n)).sum());
int square(int n) { return -1; }
System.out.println(square(3));
END
