package org.turnstile.app.packaging;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.objectweb.asm.ClassReader;
import org.objectweb.asm.ClassVisitor;
import org.objectweb.asm.FieldVisitor;
import org.objectweb.asm.Handle;
import org.objectweb.asm.Label;
import org.objectweb.asm.MethodVisitor;
import org.objectweb.asm.Opcodes;
import org.objectweb.asm.Type;

/** What a class declares, and what the JVM must find in order to run it. Names are in internal form. */
final class ClassFile extends ClassVisitor {
    /** A use of a field or method. The member is its name and descriptor. */
    record Use(String owner, String member, boolean isStatic) {}

    final List<String> supertypes = new ArrayList<>();
    /** The access flags of each declared member. */
    final Map<String, Integer> members = new HashMap<>();

    final Set<String> usedClasses = new HashSet<>();
    final Set<Use> usedMembers = new HashSet<>();
    String name = "";
    int access;
    int version;

    ClassFile(byte[] bytes) {
        super(Opcodes.ASM9);
        new ClassReader(bytes).accept(this, ClassReader.SKIP_DEBUG | ClassReader.SKIP_FRAMES);
    }

    @Override
    public void visit(int version, int access, String name, String signature, String parent, String[] interfaces) {
        this.version = version;
        this.access = access;
        this.name = name;
        if (parent != null) {
            supertypes.add(parent);
        }
        supertypes.addAll(List.of(interfaces));
        usedClasses.addAll(supertypes);
    }

    @Override
    public FieldVisitor visitField(int access, String name, String descriptor, String signature, Object value) {
        members.put(name + " " + descriptor, access);
        use(Type.getType(descriptor));
        return null;
    }

    @Override
    public MethodVisitor visitMethod(int access, String name, String descriptor, String signature, String[] thrown) {
        members.put(name + " " + descriptor, access);
        use(Type.getType(descriptor));
        return new Code();
    }

    private void use(Object constant) {
        if (constant instanceof Handle handle) {
            int tag = handle.getTag();
            boolean isStatic = tag == Opcodes.H_INVOKESTATIC || tag == Opcodes.H_GETSTATIC;
            use(handle.getOwner(), handle.getName(), handle.getDesc(), isStatic);
        } else if (constant instanceof Type type) {
            switch (type.getSort()) {
                case Type.OBJECT -> usedClasses.add(type.getInternalName());
                case Type.ARRAY -> use(type.getElementType());
                case Type.METHOD -> {
                    use(type.getReturnType());
                    List.of(type.getArgumentTypes()).forEach(this::use);
                }
                default -> {}
            }
        }
    }

    private void use(String owner, String member, String descriptor, boolean isStatic) {
        use(Type.getObjectType(owner));
        use(Type.getType(descriptor));
        if (!owner.startsWith("[")) {
            usedMembers.add(new Use(owner, member + " " + descriptor, isStatic));
        }
    }

    private final class Code extends MethodVisitor {
        Code() {
            super(Opcodes.ASM9);
        }

        @Override
        public void visitTypeInsn(int opcode, String type) {
            use(Type.getObjectType(type));
        }

        @Override
        public void visitMultiANewArrayInsn(String descriptor, int dimensions) {
            use(Type.getType(descriptor));
        }

        @Override
        public void visitFieldInsn(int opcode, String owner, String field, String descriptor) {
            use(owner, field, descriptor, opcode == Opcodes.GETSTATIC || opcode == Opcodes.PUTSTATIC);
        }

        @Override
        public void visitMethodInsn(int opcode, String owner, String method, String descriptor, boolean onInterface) {
            use(owner, method, descriptor, opcode == Opcodes.INVOKESTATIC);
        }

        @Override
        public void visitInvokeDynamicInsn(String method, String descriptor, Handle bootstrap, Object... arguments) {
            use(Type.getType(descriptor));
            List.of(arguments).forEach(ClassFile.this::use);
        }

        @Override
        public void visitLdcInsn(Object value) {
            use(value);
        }

        @Override
        public void visitTryCatchBlock(Label start, Label end, Label handler, String type) {
            if (type != null) {
                usedClasses.add(type);
            }
        }
    }
}
