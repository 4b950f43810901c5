package org.cubetiler.tiling.spark;

import com.esotericsoftware.kryo.Kryo;
import com.esotericsoftware.kryo.KryoException;
import com.esotericsoftware.kryo.KryoSerializable;
import com.esotericsoftware.kryo.io.Input;
import com.esotericsoftware.kryo.io.Output;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.ObjectInputStream;
import java.io.ObjectOutputStream;
import java.io.Serializable;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * A value that travels in Java's own serial form, whichever serializer the session has. Spark's
 * Kryo cannot make records.
 */
public final class Parcel<T> implements Serializable, KryoSerializable {
  private static final long serialVersionUID = 1;

  private @Nullable T value;

  /** Kryo needs a constructor without arguments. */
  public Parcel() {}

  Parcel(T value) {
    this.value = value;
  }

  T open() {
    return Objects.requireNonNull(value);
  }

  @Override
  public void write(Kryo kryo, Output output) {
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    try (ObjectOutputStream out = new ObjectOutputStream(bytes)) {
      out.writeObject(value);
    } catch (IOException e) {
      throw new KryoException(e);
    }
    output.writeInt(bytes.size());
    output.writeBytes(bytes.toByteArray());
  }

  @Override
  @SuppressWarnings("unchecked")
  public void read(Kryo kryo, Input input) {
    try (ObjectInputStream in =
        new ObjectInputStream(new ByteArrayInputStream(input.readBytes(input.readInt())))) {
      value = (T) in.readObject();
    } catch (IOException | ClassNotFoundException e) {
      throw new KryoException(e);
    }
  }
}
