# debian: libxstream-java
# A serialiser that makes objects without their constructors, and writes their final fields.
cat > Trip.java <<'END'
import com.thoughtworks.xstream.XStream;
import com.thoughtworks.xstream.io.xml.StaxDriver;
import java.util.*;

public class Trip {
    final List<Object> stops = new ArrayList<>(List.of("Bath", 2.5, java.time.Duration.ofHours(3), Thread.State.NEW));
    final Trip itself = this;
    final long[] fares;

    Trip(long... fares) { this.fares = fares; }

    public static void main(String[] arguments) {
        XStream stream = new XStream(new StaxDriver());
        stream.setClassLoader(Trip.class.getClassLoader());
        stream.allowTypes(new Class<?>[] {Trip.class});
        String xml = stream.toXML(new Trip(1, Long.MIN_VALUE));
        Trip copy = (Trip) stream.fromXML(xml);
        System.out.println(xml + "\n" + copy.stops + (copy.itself == copy) + Arrays.toString(copy.fares));
    }
}
END
java --add-opens java.base/java.util=ALL-UNNAMED -cp /usr/share/java/xstream.jar Trip.java
