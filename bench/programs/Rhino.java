// debian: librhino-java
// jars: js.jar
import org.mozilla.javascript.Context;

/** Rhino finds shortest paths in JavaScript, once by interpreting it and once by compiling it to classes. */
public class Rhino {
    static final int INTERPRETED = -1;
    static final int COMPILED = 9;
    static final String PROGRAM = """
        var SIDE = 110, distances = { '0,0': 0 }, queue = [{ x: 0, y: 0 }];
        function isWall(x, y) { return x < 0 || y < 0 || x >= SIDE || y >= SIDE || (x * x + 3 * x * y + y) % 11 == 5; }
        function key(cell) { return [cell.x, cell.y].join(); }
        while (queue.length > 0) {
          var here = queue.shift();
          [[1, 0], [0, 1], [-1, 0], [0, -1]]
            .map(function (step) { return { x: here.x + step[0], y: here.y + step[1] }; })
            .filter(function (cell) { return !isWall(cell.x, cell.y) && !(key(cell) in distances); })
            .forEach(function (cell) { distances[key(cell)] = distances[key(here)] + 1; queue.push(cell); });
        }
        var text = JSON.stringify(distances);
        Object.keys(JSON.parse(text)).length + '/' + text.match(/:1\\d\\d\\b/g).length;
        """;

    public static String run() {
        return evaluate(INTERPRETED) + " " + evaluate(COMPILED);
    }

    static String evaluate(int level) {
        try (Context context = Context.enter()) {
            context.setOptimizationLevel(level);
            return Context.toString(context.evaluateString(context.initStandardObjects(), PROGRAM, "maze.js", 1, null));
        }
    }
}
