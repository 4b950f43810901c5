package org.cubetiler.tiling.spark;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;
import org.apache.xbean.asm9.ClassReader;
import org.apache.xbean.asm9.ClassVisitor;
import org.apache.xbean.asm9.Handle;
import org.apache.xbean.asm9.MethodVisitor;
import org.apache.xbean.asm9.Opcodes;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/**
 * Every call of ours, also on the paths that no cluster test takes, is one that an older Spark has.
 */
@Tag("interop")
class LinkageIT {
  /** These are loaded only where Hadoop says that it has what they call. */
  private static final String GUARDED = ".*/(BulkDeletes|S3Listing|S3Puts)\\.class";

  @ParameterizedTest
  @ValueSource(strings = {"3.5", "4.0"})
  void everyMethodThatWeCallIsThere(String version) throws Exception {
    List<URL> jars = new ArrayList<>(List.of(Path.of("target/cubetiler.jar").toUri().toURL()));
    try (Stream<Path> files = Files.list(Path.of("target/spark-" + version))) {
      for (Path jar : files.toList()) {
        jars.add(jar.toUri().toURL());
      }
    }
    Set<List<String>> calls = calls();
    assertThat(calls).hasSizeGreaterThan(200);
    try (URLClassLoader cluster =
        new URLClassLoader(jars.toArray(URL[]::new), ClassLoader.getPlatformClassLoader())) {
      assertThat(calls.stream().filter(call -> !declares(cluster, call.get(0), call.get(1))))
          .isEmpty();
    }
  }

  /** Each is a class, and a method's name with its descriptor. */
  private static Set<List<String>> calls() throws IOException {
    Set<List<String>> calls = new HashSet<>();
    MethodVisitor collector =
        new MethodVisitor(Opcodes.ASM9) {
          @Override
          public void visitMethodInsn(
              int opcode, String owner, String name, String descriptor, boolean onInterface) {
            if (!owner.matches("(java|\\[|org/cubetiler).*")) {
              calls.add(List.of(owner, name + descriptor));
            }
          }

          @Override
          public void visitInvokeDynamicInsn(
              String name, String descriptor, Handle bootstrap, Object... arguments) {
            for (Object argument : arguments) {
              if (argument instanceof Handle method) {
                visitMethodInsn(0, method.getOwner(), method.getName(), method.getDesc(), false);
              }
            }
          }
        };
    try (Stream<Path> files = Files.walk(Path.of("target/classes"))) {
      for (Path file :
          files
              .filter(
                  each -> each.toString().endsWith(".class") && !each.toString().matches(GUARDED))
              .toList()) {
        new ClassReader(Files.readAllBytes(file))
            .accept(
                new ClassVisitor(Opcodes.ASM9) {
                  @Override
                  public MethodVisitor visitMethod(
                      int access,
                      String name,
                      String descriptor,
                      String signature,
                      String[] thrown) {
                    return collector;
                  }
                },
                0);
      }
    }
    return calls;
  }

  private static boolean declares(ClassLoader cluster, String owner, String method) {
    Set<String> methods = new HashSet<>();
    try (InputStream in = cluster.getResourceAsStream(owner + ".class")) {
      if (in == null) {
        return false;
      }
      ClassReader type = new ClassReader(in);
      type.accept(
          new ClassVisitor(Opcodes.ASM9) {
            @Override
            public MethodVisitor visitMethod(
                int access, String name, String descriptor, String signature, String[] thrown) {
              methods.add(name + descriptor);
              return null;
            }
          },
          ClassReader.SKIP_CODE);
      return methods.contains(method)
          || Stream.concat(
                  Stream.ofNullable(type.getSuperName()), Arrays.stream(type.getInterfaces()))
              .anyMatch(above -> declares(cluster, above, method));
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
