package org.cubetiler.base.files;

import java.io.IOException;
import java.lang.reflect.Method;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Future;
import org.apache.hadoop.fs.BBPartHandle;
import org.apache.hadoop.fs.MultipartUploader;
import org.apache.hadoop.fs.PartHandle;
import org.apache.hadoop.fs.Path;
import org.apache.hadoop.fs.UploadHandle;
import org.apache.hadoop.util.functional.FutureIO;
import org.cubetiler.base.codec.ByteSourceStream;

/** One multipart upload, whose parts come from many machines. */
record S3Joining(String location, Concatenation bytes, int parts, UploadHandle upload)
    implements Joining {
  private interface UploadCall<T> {
    Future<T> run(MultipartUploader uploader, Path path) throws IOException;
  }

  static Joining begin(HadoopClient client, String location, Concatenation bytes, int parts)
      throws IOException {
    return new S3Joining(location, bytes, parts, run(client, MultipartUploader::startUpload));
  }

  private static <T> T run(HadoopClient client, UploadCall<T> call) throws IOException {
    try (MultipartUploader uploader =
        client.system.createMultipartUploader(client.path.getParent()).build()) {
      return FutureIO.awaitFuture(call.run(uploader, client.path));
    }
  }

  private <T> T run(UploadCall<T> call) throws IOException {
    try (HadoopClient client = bytes.storage.hadoop().client(location)) {
      return Requests.call("write", location, () -> run(client, call));
    }
  }

  @Override
  public byte[] writePart(int part) throws IOException {
    long start = startOf(part, bytes);
    long end = startOf(part + 1, bytes);
    Method putPart =
        Arrays.stream(MultipartUploader.class.getMethods())
            .filter(method -> method.getName().equals("putPart"))
            .findFirst()
            .orElseThrow();
    UploadCall<?> put =
        (uploader, path) -> {
          List<Object> arguments =
              new ArrayList<>(
                  List.of(
                      upload,
                      part + 1,
                      path,
                      new ByteSourceStream(bytes, start, end),
                      end - start));
          // Later versions of Hadoop are also told whether the part is the last.
          if (putPart.getParameterCount() > arguments.size()) {
            arguments.add(2, part == parts - 1);
          }
          return ((CompletableFuture<?>) Reflection.call(putPart, uploader, arguments.toArray()))
              .thenApply(handle -> handle);
        };
    return ((PartHandle) run(put)).toByteArray();
  }

  @Override
  public void finish(List<byte[]> receipts) throws IOException {
    Map<Integer, PartHandle> handles = new HashMap<>();
    receipts.forEach(
        receipt -> handles.put(handles.size() + 1, BBPartHandle.from(ByteBuffer.wrap(receipt))));
    run((uploader, path) -> uploader.complete(upload, path, handles));
  }

  @Override
  public void abandon() throws IOException {
    run((uploader, path) -> uploader.abort(upload, path).thenApply(done -> true));
  }
}
