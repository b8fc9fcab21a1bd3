// debian: libh2-java
// jars: h2.jar
import java.math.BigDecimal;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.Random;
import java.util.concurrent.Callable;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.stream.IntStream;

/** Three weather stations report to one H2 database at once. Then a query ranks the days. */
public class H2 {
    static final String URL = "jdbc:h2:mem:weather";
    static final int STATIONS = 3;
    static final int READINGS = 12_000;

    public static String run() throws Exception {
        try (Connection connection = DriverManager.getConnection(URL); Statement statement = connection.createStatement()) {
            statement.execute("create table reading(station int, tick int, degrees decimal(5, 1), primary key(station, tick))");
            statement.execute("create index warmth on reading(degrees)");
            ExecutorService threads = Executors.newCachedThreadPool();
            var stations = IntStream.range(0, STATIONS).<Callable<Integer>>mapToObj(station -> () -> report(station));
            int rows = 0;
            for (Future<Integer> station : threads.invokeAll(stations.toList())) rows += station.get();
            threads.shutdown();

            StringBuilder summary = new StringBuilder().append(rows);
            ResultSet days = statement.executeQuery("""
                select a.tick / 24, sum(abs(a.degrees - b.degrees)) from reading a
                left join reading b on b.station = a.station + 1 and b.tick = a.tick
                group by a.tick / 24 order by 2 desc, 1 limit 3""");
            while (days.next()) summary.append(' ').append(days.getInt(1)).append(':').append(days.getString(2));
            return summary.toString();
        }
    }

    static int report(int station) throws SQLException {
        Random random = new Random(station);
        int rows = 0;
        try (Connection connection = DriverManager.getConnection(URL);
                PreparedStatement insert = connection.prepareStatement("insert into reading values(?, ?, ?)")) {
            for (int tick = 0; tick < READINGS; tick++) {
                insert.setInt(1, station);
                insert.setInt(2, tick);
                insert.setBigDecimal(3, BigDecimal.valueOf(random.nextInt(600) - 200, 1));
                rows += insert.executeUpdate();
            }
        }
        return rows;
    }
}
