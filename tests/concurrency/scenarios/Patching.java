import java.util.function.IntConsumer;

/** Code is installed, patched and withdrawn while threads run it. */
class Patching {
    static void run() throws Exception {
        for (int count = 0; count < 4; count++) {
            IntConsumer copy = new Copies("Patched").make("Patched");
            Round.race(3, (index, random) -> copy.accept(index));
        }
    }
}
