package org.cubetiler.base.files;

import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.lang.reflect.Method;
import java.util.Arrays;
import org.apache.hadoop.fs.FileSystem;
import org.jspecify.annotations.Nullable;

/** What {@link S3Puts} does, for Hadoop 3.3. Its SDK is not the one that we compile against. */
final class OldS3Puts {
  private OldS3Puts() {}

  static void put(FileSystem system, String location, byte[] bytes, WebType type)
      throws IOException {
    Object helper = call(system, "getWriteOperationHelper");
    Object key = call(system, "pathToKey", HadoopClient.path(location));
    Object request =
        call(
            helper,
            "createPutObjectRequest",
            key,
            new ByteArrayInputStream(bytes),
            (long) bytes.length,
            null);
    Object metadata = call(request, "getMetadata");
    call(metadata, "setContentType", type.contentType());
    if (type.contentEncoding() != null) {
      call(metadata, "setContentEncoding", type.contentEncoding());
    }
    call(helper, "putObject", request);
  }

  @SuppressWarnings("NullAway") // Reflection takes null for any object.
  private static Object call(Object target, String name, @Nullable Object... arguments)
      throws IOException {
    Method method =
        Arrays.stream(target.getClass().getMethods())
            .filter(
                each -> each.getName().equals(name) && each.getParameterCount() == arguments.length)
            .findFirst()
            .orElseThrow(
                () ->
                    new IOException(
                        "this version of S3A cannot set a content type: it has no " + name));
    return Reflection.call(method, target, arguments);
  }
}
