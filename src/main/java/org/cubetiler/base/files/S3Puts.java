package org.cubetiler.base.files;

import java.io.IOException;
import org.apache.hadoop.fs.FileSystem;
import org.apache.hadoop.fs.s3a.Invoker;
import org.apache.hadoop.fs.s3a.S3AFileSystem;
import org.apache.hadoop.fs.s3a.S3ARetryPolicy;
import org.apache.hadoop.fs.store.audit.AuditSpan;
import software.amazon.awssdk.core.sync.RequestBody;
import software.amazon.awssdk.services.s3.model.PutObjectRequest;

/**
 * Writes an object with its content type, which Hadoop's API cannot set. S3A still makes the
 * request, so that it has the user's encryption, ACL and storage class.
 */
final class S3Puts {
  private S3Puts() {}

  static void put(FileSystem system, String location, byte[] bytes, WebType type)
      throws IOException {
    S3AFileSystem s3 = (S3AFileSystem) system;
    String key = s3.pathToKey(HadoopClient.path(location));
    PutObjectRequest request =
        s3.getRequestFactory()
            .newPutObjectRequestBuilder(key, null, bytes.length, false)
            .contentType(type.contentType())
            .contentEncoding(type.contentEncoding())
            .build();
    AuditSpan span = s3.createSpan("op_create", key, null);
    try (span) {
      new Invoker(new S3ARetryPolicy(s3.getConf()), Invoker.NO_OP)
          .retry(
              "write",
              location,
              true,
              () ->
                  s3.getS3AInternals()
                      .getAmazonS3Client("setting a content type")
                      .putObject(request, RequestBody.fromBytes(bytes)));
    }
  }
}
