// debian: jython
// jars: jython.jar
import org.python.util.PythonInterpreter;

/** Jython turns a Python program into classes and runs it: objects, generators, long integers and exceptions. */
public class Jython {
    static final String PROGRAM = """
        class Life(object):
            def __init__(self, cells):
                self.cells = frozenset(cells)
            def neighbours(self):
                for x, y in self.cells:
                    for dx in (-1, 0, 1):
                        for dy in (-1, 0, 1):
                            if dx or dy:
                                yield x + dx, y + dy
            def step(self):
                counts = {}
                for cell in self.neighbours():
                    counts[cell] = counts.get(cell, 0) + 1
                return Life(c for c, n in counts.items() if n == 3 or n == 2 and c in self.cells)

        life = Life([(1, 0), (2, 0), (0, 1), (1, 1), (1, 2)])
        for generation in range(150):
            life = life.step()

        numbers = 0
        for i in range(20000):
            try:
                numbers += int('%o' % i if i % 5 else 'five') % 7
            except ValueError:
                numbers -= 1
        factorial = reduce(lambda product, n: product * n, range(1, 2000), 1)
        answer = '%d %d %d' % (len(life.cells), numbers, str(factorial).count('7'))
        """;

    public static String run() {
        System.setProperty("python.cachedir.skip", "true");
        System.setProperty("python.import.site", "false");
        PythonInterpreter interpreter = new PythonInterpreter();
        interpreter.exec(PROGRAM);
        return interpreter.get("answer", String.class);
    }
}
