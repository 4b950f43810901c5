package org.cubetiler.base.files;

import java.io.IOException;
import java.util.function.Consumer;
import org.apache.hadoop.fs.FileSystem;
import org.apache.hadoop.fs.s3a.Invoker;
import org.apache.hadoop.fs.s3a.S3AFileSystem;
import org.apache.hadoop.fs.s3a.S3ARetryPolicy;
import org.apache.hadoop.fs.store.audit.AuditSpan;
import org.jspecify.annotations.Nullable;
import software.amazon.awssdk.core.sync.RequestBody;
import software.amazon.awssdk.services.s3.S3Client;
import software.amazon.awssdk.services.s3.model.CopyObjectRequest;
import software.amazon.awssdk.services.s3.model.HeadObjectResponse;
import software.amazon.awssdk.services.s3.model.PutObjectRequest;

/**
 * Writes a small object, or copies one, in one request. Hadoop's API cannot set a content type, and
 * clears a whole part of 5 MB for each file. S3A still makes the request, so that it has the user's
 * encryption, ACL and storage class.
 */
final class S3Puts {
  private static final int LEAST_PART = 5 << 20;
  private static final long LARGEST_COPY = 5L << 30;

  private S3Puts() {}

  /** Whether S3A's own stream would send the same request. */
  static boolean suits(FileSystem system, int length) {
    return length < LEAST_PART && !((S3AFileSystem) system).isCSEEnabled();
  }

  static void put(FileSystem system, String location, byte[] bytes, @Nullable WebType type)
      throws IOException {
    S3AFileSystem s3 = (S3AFileSystem) system;
    String key = s3.pathToKey(HadoopClient.path(location));
    PutObjectRequest.Builder builder =
        s3.getRequestFactory().newPutObjectRequestBuilder(key, null, bytes.length, false);
    if (type != null) {
      builder.contentType(type.contentType()).contentEncoding(type.contentEncoding());
    }
    PutObjectRequest request = builder.build();
    send(s3, location, client -> client.putObject(request, RequestBody.fromBytes(bytes)));
  }

  /** Has the store copy an object within its bucket. Returns false if one request cannot. */
  static boolean copy(FileSystem system, String from, String to) throws IOException {
    S3AFileSystem s3 = (S3AFileSystem) system;
    HeadObjectResponse source = s3.getS3AInternals().getObjectMetadata(HadoopClient.path(from));
    if (source.contentLength() > LARGEST_COPY) {
      return false;
    }
    CopyObjectRequest request =
        s3.getRequestFactory()
            .newCopyObjectRequestBuilder(
                s3.pathToKey(HadoopClient.path(from)), s3.pathToKey(HadoopClient.path(to)), source)
            .sourceBucket(s3.getBucket())
            .destinationBucket(s3.getBucket())
            .build();
    send(s3, to, client -> client.copyObject(request));
    return true;
  }

  private static void send(S3AFileSystem s3, String location, Consumer<S3Client> request)
      throws IOException {
    AuditSpan span = s3.createSpan("op_create", s3.pathToKey(HadoopClient.path(location)), null);
    try (span) {
      new Invoker(new S3ARetryPolicy(s3.getConf()), Invoker.NO_OP)
          .retry(
              "write",
              location,
              true,
              () ->
                  request.accept(s3.getS3AInternals().getAmazonS3Client("writing in one request")));
    }
  }
}
