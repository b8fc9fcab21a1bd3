import java.io.*;
import java.time.LocalDate;
import java.util.*;
import java.util.function.IntSupplier;

public class Serialisation {
    record Point(int x, double y) implements Serializable {}

    static class Plain {
        String origin = "its constructor";
    }

    /** With no serialVersionUID, one is computed from all that reflection shows of the class. */
    static class Node extends Plain implements Serializable {
        static final List<String> NEEDS_AN_INITIALISER = new ArrayList<>();
        final long[] numbers = {1, 2};
        transient int dropped = 5;
        Node next = this;
    }

    public static void main(String[] args) throws Exception {
        ByteArrayOutputStream bytes = new ByteArrayOutputStream();
        int captured = args.length;
        try (ObjectOutputStream output = new ObjectOutputStream(bytes)) {
            output.writeObject(new Node());
            output.writeObject(new TreeMap<>(Map.of("point", new Point(1, 2.5), "day", LocalDate.of(2020, 2, 29), "state", Thread.State.NEW)));
            output.writeObject((IntSupplier & Serializable) () -> captured + 41);
        }
        System.out.println(bytes.size() + " " + Arrays.hashCode(bytes.toByteArray()));
        try (ObjectInputStream input = new ObjectInputStream(new ByteArrayInputStream(bytes.toByteArray()))) {
            Node node = (Node) input.readObject();
            System.out.println(node.origin + " " + Arrays.toString(node.numbers) + " " + node.dropped + " " + (node.next == node));
            System.out.println(input.readObject() + " " + ((IntSupplier) input.readObject()).getAsInt());
        }
    }
}
