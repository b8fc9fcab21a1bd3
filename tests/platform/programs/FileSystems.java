import java.io.*;
import java.nio.*;
import java.nio.channels.*;
import java.nio.file.*;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.*;
import java.util.zip.*;

public class FileSystems {
    public static void main(String[] args) throws Exception {
        Path folder = Files.createTempDirectory(Path.of(args[0]), "déjà vu ");
        try (WatchService watcher = folder.getFileSystem().newWatchService()) {
            folder.register(watcher, StandardWatchEventKinds.ENTRY_CREATE);
            Path text = Files.writeString(folder.resolve("größe.txt"), "one\ntwo\n");
            System.out.println(watcher.take().pollEvents().get(0).context());
            Files.setPosixFilePermissions(text, PosixFilePermissions.fromString("rw-r-----"));
            Path link = Files.createSymbolicLink(folder.resolve("link"), text);
            System.out.println(Files.readAllLines(link) + PosixFilePermissions.toString(Files.getPosixFilePermissions(link)));
        }
        try {
            new FileInputStream("/no/such/file").close();
        } catch (FileNotFoundException e) {
            System.out.println(e);
        }

        Path data = folder.resolve("data");
        try (RandomAccessFile file = new RandomAccessFile(data.toFile(), "rw"); FileLock lock = file.getChannel().lock()) {
            MappedByteBuffer map = file.getChannel().map(FileChannel.MapMode.READ_WRITE, 0, 1 << 18);
            while (map.hasRemaining()) map.putInt(map.position());
            map.force();
            file.seek(4096);
            System.out.println(file.readInt() + " " + file.length() + " " + lock.isValid());
        }
        try (AsynchronousFileChannel channel = AsynchronousFileChannel.open(data)) {
            ByteBuffer buffer = ByteBuffer.allocateDirect(4);
            System.out.println(channel.read(buffer, 8).get() + " " + buffer.getInt(0));
        }

        Path archive = folder.resolve("archive.zip");
        try (var zip = java.nio.file.FileSystems.newFileSystem(archive, Map.of("create", "true"))) {
            Files.copy(data, Files.createDirectory(zip.getPath("inner")).resolve("copy"));
        }
        try (ZipFile zip = new ZipFile(archive.toFile())) {
            ZipEntry entry = zip.getEntry("inner/copy");
            System.out.println(entry.getCrc() + " " + Arrays.equals(zip.getInputStream(entry).readAllBytes(), Files.readAllBytes(data)));
        }
        try (var paths = Files.list(folder)) {
            System.out.println(paths.map(path -> path.getFileName().toString()).sorted().toList());
        }
    }
}
