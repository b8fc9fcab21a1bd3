/** The least that a program can do and still be heard. */
public class Hello {
    public static void main(String[] arguments) {
        System.out.println("Hello, world");
    }
}
