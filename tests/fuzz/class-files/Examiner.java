import java.io.*;
import java.lang.reflect.*;
import java.util.*;
import java.util.concurrent.Callable;

/**
 * Takes each damaged class as far as it will go: defines it, links it, asks reflection about it, and runs it. Prints a
 * line for each with what every step gave or the class of what it threw, and after a tab the errors' messages.
 *
 * <p>Arguments: a file of trials, and how many of them to skip.
 */
public class Examiner extends ClassLoader {
    private static final int LONGEST_TEXT = 200;

    private final String entryClass;
    private final Map<String, byte[]> files = new LinkedHashMap<>();
    private final StringBuilder results = new StringBuilder();
    private final StringBuilder messages = new StringBuilder();
    private Class<?> subject;

    /** The first file is the damaged one. The entry class is "" if running might never end. */
    Examiner(DataInputStream input) throws IOException {
        super(null);
        entryClass = input.readUTF();
        for (int remaining = input.readUnsignedShort(); remaining > 0; remaining--) {
            files.put(input.readUTF().replace('/', '.'), input.readNBytes(input.readInt()));
        }
    }

    @Override
    protected Class<?> findClass(String name) throws ClassNotFoundException {
        byte[] bytes = files.get(name);
        if (bytes == null) throw new ClassNotFoundException(name);
        return defineClass(name, bytes, 0, bytes.length);
    }

    private void examine() {
        if (!step("define", () -> (subject = findClass(files.keySet().iterator().next())).getModifiers())) return;
        if (!step("link", () -> subject.getConstructors().length)) return;
        step("fields", () -> describeAll(subject.getDeclaredFields()));
        step("methods", () -> describeAll(subject.getDeclaredMethods()));
        step("constructors", () -> describeAll(subject.getDeclaredConstructors()));
        step("class", () -> subject.toGenericString() + Arrays.toString(subject.getDeclaredAnnotations()));
        step("outer", () -> subject.getDeclaringClass() + " " + subject.getSimpleName());
        step("enclosing", () -> subject.getEnclosingClass() + " " + subject.getEnclosingMethod());
        step("inner", () -> Arrays.toString(subject.getDeclaredClasses()));
        step("nest", () -> Arrays.toString(subject.getNestMembers()));
        step("permitted", () -> Arrays.toString(subject.getPermittedSubclasses()));
        step("components", () -> subject.isRecord() ? describeAll(subject.getRecordComponents()) : "");
        if (!entryClass.isEmpty()) step("run", () -> loadClass(entryClass).getMethod("run").invoke(null));
    }

    private boolean step(String name, Callable<Object> action) {
        results.append(' ').append(name).append(':');
        try {
            String text = withoutAddresses(String.valueOf(action.call()));
            results.append(Integer.toHexString(text.hashCode()));
            if (Boolean.getBoolean("verbose")) messages.append(' ').append(name).append(": ").append(printable(text));
            return true;
        } catch (Throwable failure) {
            Throwable thrown = failure instanceof InvocationTargetException ? failure.getCause() : failure;
            results.append(thrown.getClass().getName());
            String message = String.valueOf(thrown.getMessage());
            messages.append(' ').append(name).append(": ").append(printable(message.substring(0, Math.min(message.length(), LONGEST_TEXT))));
            return false;
        }
    }

    private static String withoutAddresses(String text) {
        return text.indexOf('@') < 0 ? text : text.replaceAll("\\$\\$Lambda[^@]*|@[0-9a-f]+", "");
    }

    private static String printable(String text) {
        char[] characters = text.toCharArray();
        for (int i = 0; i < characters.length; i++) if (characters[i] < ' ' || characters[i] > '~') characters[i] = '?';
        return new String(characters);
    }

    /** A JVM may list members in any order, so one's failure must not hide another's. */
    private static String describeAll(AnnotatedElement[] members) {
        String[] descriptions = new String[members.length];
        for (int i = 0; i < members.length; i++) {
            try {
                descriptions[i] = describe(members[i]);
            } catch (RuntimeException | Error failure) {
                descriptions[i] = failure.getClass().getName();
            }
        }
        Arrays.sort(descriptions);
        return String.join(", ", descriptions);
    }

    private static String describe(AnnotatedElement member) {
        List<Object> facts = new ArrayList<>(List.of(member.getDeclaredAnnotations()));
        if (member instanceof Member named) facts.addAll(List.of(named.getName(), named.getModifiers()));
        if (member instanceof Field field) facts.add(field.getGenericType());
        if (member instanceof Method method) Collections.addAll(facts, method.getGenericReturnType(), method.getDefaultValue());
        if (member instanceof RecordComponent part) Collections.addAll(facts, part.getGenericType(), part.getAccessor());
        if (member instanceof Executable code) {
            Collections.addAll(facts, code.getExceptionTypes(), code.getParameterAnnotations());
            for (Parameter parameter : code.getParameters()) Collections.addAll(facts, parameter.getName(), parameter.getModifiers());
        }
        return Arrays.deepToString(facts.toArray());
    }

    public static void main(String[] arguments) throws IOException {
        try (var input = new DataInputStream(new BufferedInputStream(new FileInputStream(arguments[0])))) {
            for (int index = 0; input.available() > 0; index++) {
                var examiner = new Examiner(input);
                if (index < Integer.parseInt(arguments[1])) continue;
                examiner.examine();
                System.out.write(("= " + index + examiner.results + "\t" + examiner.messages + "\n").getBytes());
                System.out.flush();
            }
        }
    }
}
