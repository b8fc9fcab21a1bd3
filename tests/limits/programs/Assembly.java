import java.util.function.Consumer;
import jdk.internal.org.objectweb.asm.*;

/** Makes classes that would be too large or too many as source text, and defines them. */
class Assembly extends ClassLoader implements Opcodes {
    static final String OBJECT = "java/lang/Object";

    static byte[] bytesOf(String name, int access, String superclass, String[] interfaces, Consumer<ClassWriter> members) {
        ClassWriter writer = new ClassWriter(ClassWriter.COMPUTE_MAXS);
        writer.visit(V1_5, ACC_PUBLIC | access, name, null, superclass, interfaces);
        members.accept(writer);
        return writer.toByteArray();
    }

    Class<?> define(byte[] bytes) {
        return defineClass(null, bytes, 0, bytes.length);
    }

    Class<?> define(String name, String superclass, Consumer<ClassWriter> members) {
        return define(bytesOf(name, 0, superclass, null, members));
    }

    /** A static method from int to int, which returns its first variable after `body`. */
    static void method(ClassWriter writer, String name, Consumer<MethodVisitor> body) {
        MethodVisitor code = writer.visitMethod(ACC_PUBLIC | ACC_STATIC, name, "(I)I", null, null);
        body.accept(code);
        code.visitVarInsn(ILOAD, 0);
        code.visitInsn(IRETURN);
        code.visitMaxs(0, 0);
    }

    /** Eleven bytes for each branch. */
    static void branches(MethodVisitor code, int count) {
        for (int i = 0; i < count; i++) {
            Label skip = new Label();
            code.visitVarInsn(ILOAD, 0);
            code.visitIntInsn(BIPUSH, 1 << i % 7);
            code.visitInsn(IAND);
            code.visitJumpInsn(IFEQ, skip);
            code.visitIincInsn(0, i % 100);
            code.visitLabel(skip);
            code.visitInsn(NOP);
        }
    }

    static int call(Class<?> holder, String name, int argument) throws Throwable {
        try {
            return (int) holder.getMethod(name, int.class).invoke(null, argument);
        } catch (java.lang.reflect.InvocationTargetException e) {
            throw e.getCause();
        }
    }
}
