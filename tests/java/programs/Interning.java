// flags: -Xmx24m
import java.lang.ref.WeakReference;

/** An interned string stays the same object while something holds it, and is collected when nothing does. */
public class Interning {
    public static void main(String[] arguments) {
        String[] kept = new String[5000];
        for (int i = 0; i < kept.length; i++) kept[i] = ((i % 2 == 0 ? "kept" : "\u03ba") + i).intern();
        WeakReference<String> lost = new WeakReference<>(("lost" + arguments.length).intern());

        // Together these are twice the heap.
        String padding = "x".repeat(400);
        for (int i = 0; i < 110_000; i++) (padding + i).intern();
        System.gc();
        System.out.println(lost.get());

        int same = 0;
        for (int i = 0; i < kept.length; i++) if (new String(kept[i]).intern() == kept[i]) same++;
        System.out.println(same + " " + (kept[4] == "kept4") + " " + (kept[5] == "\u03ba5"));
        System.out.println(new String("").intern() == "");
        // The same two bytes, as two characters and as one.
        System.out.println(new String("AB").intern() == new String("\u4241").intern());
    }
}
