# debian: ecj
# Eclipse's compiler. For Java 1.3 it makes subroutines of `finally` blocks.
cat > Old.java <<'END'
public class Old {
    static int total;

    static int attempt(int n) {
        try {
            try { return 100 / (n % 5); } finally { total++; }
        } catch (ArithmeticException error) {
            return Old.class.getName().length();
        } finally {
            synchronized (Old.class) { total += 2; }
        }
    }

    public static void main(String[] arguments) {
        long sum = 0;
        for (int n = 0; n < 200000; n++) sum += attempt(n);
        System.out.println(sum + " " + total);
    }
}
END
for level in 1.3 17; do
  java -cp /usr/share/java/eclipse-jdt-core.jar org.eclipse.jdt.internal.compiler.batch.Main "-$level" -proc:none Old.java
  cksum Old.class
  java Old
done
