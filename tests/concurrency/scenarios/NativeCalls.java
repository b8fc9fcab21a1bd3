import java.io.*;
import java.nio.ByteBuffer;
import java.nio.channels.Pipe;
import java.util.*;
import java.util.zip.*;

/** Threads are in JNI as the world stops: blocked, in critical regions, allocating and throwing. */
class NativeCalls {
    static final int STEPS = 40;

    static void compress(Random random) throws DataFormatException {
        byte[] plain = new byte[1 + random.nextInt(8000)], packed = new byte[9000], again = new byte[plain.length];
        for (int i = 0; i < plain.length; i += 7) plain[i] = (byte) random.nextInt();
        Deflater deflater = new Deflater();
        deflater.setInput(plain);
        deflater.finish();
        Inflater inflater = new Inflater();
        inflater.setInput(packed, 0, deflater.deflate(packed));
        inflater.inflate(again);
        deflater.end();
        inflater.end();
        Round.check(Arrays.equals(plain, again), "an array stays put in a critical region");
    }

    static void allocateAndThrow(String folder, List<String> names) throws IOException {
        Round.check(List.of(new File(folder).list()).equals(names), "local references follow their objects");
        try {
            new FileInputStream(folder + "/absent").close();
            Round.check(false, "a pending exception is thrown");
        } catch (FileNotFoundException e) {
            Round.check(e.getMessage().endsWith("(No such file or directory)"), "errno outlasts a safepoint");
        }
    }

    static void run() throws Exception {
        String folder = System.getProperty("java.class.path");
        List<String> names = List.of(new File(folder).list());
        Pipe pipe = Pipe.open();
        Round.race(4, (index, random) -> {
            for (int step = 0; step < STEPS; step++) {
                ByteBuffer message = ByteBuffer.allocate(1);
                if (index == 0) {
                    pipe.source().read(message);
                    Round.check(message.get(0) == step, "a blocked call gets its result");
                    continue;
                }
                compress(random);
                allocateAndThrow(folder, names);
                if (index == 1) pipe.sink().write(message.put(0, (byte) step));
            }
        });
    }
}
