# debian: junit4
# Tests that pass, fail, expect an exception and run out of time.
export CLASSPATH=.:/usr/share/java/junit4.jar
cat > Sample.java <<'END'
import org.junit.*;

@FixMethodOrder(org.junit.runners.MethodSorters.NAME_ASCENDING)
public class Sample {
    @Test public void passes() { Assert.assertArrayEquals(new int[] {1, 2}, new int[] {1, 2}); }
    @Test public void fails() { Assert.assertEquals("left", "lift"); }
    @Test(expected = ArithmeticException.class) public void divides() { Math.floorDiv(1, 0); }
    @Test(timeout = 100) public void sleeps() throws InterruptedException { Thread.sleep(60_000); }
    @Ignore @Test public void ignored() {}
}
END
javac Sample.java
java org.junit.runner.JUnitCore Sample > log || echo "status $?"
grep -v -e '^Time' -e $'^\tat' log
