// flags: -Xss4m
/** Each frame takes half a megabyte, which is more than is kept spare at the end of a stack. */
public class LargeFrames {
    public static void main(String[] arguments) {
        System.out.println(Rare.largeFrames(2));
        try {
            Rare.largeFrames(Integer.MAX_VALUE);
        } catch (StackOverflowError error) {
            System.out.println(error);
        }
    }
}
