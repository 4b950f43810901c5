package org.cubetiler.input.format.netcdf;

import io.jhdf.HdfFile;
import io.jhdf.api.Attribute;
import io.jhdf.api.Dataset;
import io.jhdf.api.Group;
import io.jhdf.api.Node;
import io.jhdf.api.dataset.ChunkedDataset;
import io.jhdf.api.dataset.ContiguousDataset;
import io.jhdf.dataset.DatasetBase;
import io.jhdf.exceptions.HdfException;
import io.jhdf.object.datatype.FixedPoint;
import io.jhdf.object.datatype.FloatingPoint;
import io.jhdf.object.datatype.OrderedDataType;
import io.jhdf.object.message.FilterPipelineMessage;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.lang.reflect.Array;
import java.net.URI;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.cubetiler.base.codec.ByteSourceChannel;
import org.cubetiler.base.failure.BadInputException;
import org.cubetiler.base.raster.Bands;
import org.cubetiler.base.raster.DataType;
import org.cubetiler.base.raster.OddSamples;
import org.cubetiler.base.raster.Samples;
import org.cubetiler.base.text.ShellWords;
import org.cubetiler.input.reader.Chunk;
import org.cubetiler.input.reader.Header;
import org.cubetiler.input.reader.Opening;
import org.cubetiler.input.reader.PlainReader;
import org.jspecify.annotations.Nullable;

/** A variable of a netCDF-4 file, which is a dataset of an HDF5 file, read through jhdf. */
record Hdf5Variable(Opening opening, Dataset dataset, Map<Long, String> namesByAddress)
    implements Variable {
  private static final String FORMAT = "netCDF-4";
  private static final int MAX_DEPTH = 8;

  /** Deflate, shuffle, Fletcher's checksum and LZF. */
  private static final Set<Integer> READ_FILTERS = Set.of(1, 2, 3, 32000);

  private static final Map<Integer, String> OTHER_FILTERS =
      Map.of(
          4,
          "szip",
          5,
          "N-bit",
          6,
          "scale-offset",
          307,
          "bzip2",
          32001,
          "Blosc",
          32004,
          "LZ4",
          32008,
          "bitshuffle",
          32013,
          "ZFP",
          32015,
          "Zstandard");

  static List<Variable> read(Opening opening) {
    HdfFile file = new HdfFile(new ByteSourceChannel(opening.file()), URI.create("file:/netcdf"));
    opening
        .file()
        .require(
            0,
            file.getHdfBackingStorage().getSuperblock().getEndOfFileAddress(),
            "its HDF5 content");
    List<Variable> variables = new ArrayList<>();
    collect(opening, file, 0, new HashMap<>(), variables);
    return variables;
  }

  /** Links are not followed: one may lead to another file. */
  private static void collect(
      Opening opening, Group group, int depth, Map<Long, String> names, List<Variable> variables) {
    for (Node node : new TreeMap<>(group.getChildren()).values()) {
      if (node instanceof Dataset dataset) {
        Hdf5Variable variable = new Hdf5Variable(opening, dataset, names);
        names.put(dataset.getAddress(), variable.name());
        variables.add(variable);
      } else if (node instanceof Group child && depth < MAX_DEPTH) {
        collect(opening, child, depth + 1, names, variables);
      }
    }
  }

  /** jhdf reports both a damaged file and a failed read with unchecked exceptions of many kinds. */
  static RuntimeException explain(RuntimeException failure) {
    Throwable last = failure;
    for (Throwable cause = failure; cause != null; cause = cause.getCause()) {
      if (cause instanceof BadInputException || cause instanceof UncheckedIOException) {
        return (RuntimeException) cause;
      }
      last = cause;
    }
    return new BadInputException(
        "is a damaged netCDF-4 file, or uses a part of HDF5 that is not read ("
            + last.getMessage()
            + ")");
  }

  @Override
  public String name() {
    return dataset.getPath().substring(1);
  }

  @Override
  public List<String> dimensions() {
    if (attribute("DIMENSION_LIST") instanceof Object[] scales && scales.length == shape().size()) {
      return Arrays.stream(scales)
          .map(scale -> namesByAddress.getOrDefault(Array.getLong(scale, 0), ""))
          .toList();
    }
    return Collections.nCopies(shape().size(), shape().size() == 1 ? name() : "");
  }

  @Override
  public List<Long> shape() {
    return Arrays.stream(dataset.getDimensionsAsLong()).boxed().toList();
  }

  @Override
  public @Nullable DataType type() {
    int bits = 8 * dataset.getDataType().getSize();
    if (wideIntegers() != null) {
      return DataType.FLOAT64;
    }
    if (dataset.getDataType() instanceof FixedPoint integer && bits <= 32) {
      return DataType.of(bits, false, integer.isSigned());
    }
    return dataset.getDataType() instanceof FloatingPoint && bits >= 32
        ? DataType.of(bits, true, true)
        : null;
  }

  @Override
  public @Nullable OddSamples wideIntegers() {
    return dataset.getDataType() instanceof FixedPoint integer
        ? OddSamples.of(8L * integer.getSize(), false, integer.isSigned()).orElse(null)
        : null;
  }

  @Override
  public boolean isFloat(String name) {
    Attribute attribute = dataset.getAttribute(name);
    return attribute != null && attribute.getDataType() instanceof FloatingPoint;
  }

  private @Nullable Object attribute(String name) {
    Attribute attribute = dataset.getAttribute(name);
    return attribute == null || attribute.isEmpty() ? null : attribute.getData();
  }

  @Override
  public String text(String name) {
    Object value = attribute(name);
    Object first = value instanceof String[] texts && texts.length > 0 ? texts[0] : value;
    return first instanceof String text ? text.strip() : "";
  }

  @Override
  public double[] numbers(String name) {
    Object value = attribute(name);
    Stream<Object> items =
        value != null && value.getClass().isArray()
            ? IntStream.range(0, Array.getLength(value)).mapToObj(i -> Array.get(value, i))
            : Stream.ofNullable(value);
    return items
        .filter(Number.class::isInstance)
        .mapToDouble(item -> ((Number) item).doubleValue())
        .toArray();
  }

  @Override
  public PlainReader open(Slice slice, Bands bands, boolean wantsTiles) throws IOException {
    ByteOrder order = ((OrderedDataType) dataset.getDataType()).getByteOrder();
    if (dataset instanceof ContiguousDataset contiguous) {
      if (contiguous.getDataAddress() < 0) {
        throw new BadInputException("has no data in its variable " + name());
      }
      return slice.openRaw(
          opening, FORMAT, bands, order, contiguous.getDataAddress(), 0, wantsTiles);
    }
    if (!slice.shape().equals(shape())) {
      throw new BadInputException(
          "has its grid in one compressed dimension, which is not read; convert it with: nccopy -k"
              + " classic "
              + ShellWords.quoted(opening.location())
              + " converted.nc");
    }
    requireKnownFilters();
    int[] size =
        dataset instanceof ChunkedDataset chunked
            ? chunked.getChunkDimensions()
            : dataset.getDimensions();
    Slice inChunk =
        new Slice(
            Arrays.stream(size).asLongStream().boxed().toList(),
            slice.slow(),
            slice.fast(),
            IntStream.range(0, size.length).mapToObj(i -> slice.at().get(i) % size[i]).toList());
    if (inChunk.stride(-1) * bands.pixelBytes() > Header.MAX_PIECE_BYTES) {
      throw new BadInputException("has chunks of " + name() + " above the limit of 256 MiB");
    }
    Header header =
        new Header(
            FORMAT,
            slice.width(),
            slice.height(),
            bands,
            false,
            inChunk.width(),
            inChunk.height(),
            false);
    return new PlainReader(
        header,
        (column, row) -> {
          int[] corner =
              IntStream.range(0, size.length)
                  .map(
                      i ->
                          i == slice.slow()
                              ? row * size[i]
                              : i == slice.fast()
                                  ? column * size[i]
                                  : slice.at().get(i) / size[i] * size[i])
                  .toArray();
          byte[] stored = bytesAt(corner);
          if (stored == null) {
            return Chunk.constant(bands, Objects.requireNonNullElse(bands.nodata(), 0.0));
          }
          if (stored.length < inChunk.stride(-1) * bands.pixelBytes()) {
            throw new BadInputException("is damaged: a chunk of " + name() + " is too short");
          }
          byte[] samples = inChunk.cutFrom(stored, bands.pixelBytes());
          if (order == ByteOrder.BIG_ENDIAN) {
            Samples.swap(samples, bands.type().bytes());
          }
          return Chunk.of(bands, samples, inChunk.width());
        },
        () -> null);
  }

  /** jhdf would find out only at the first chunk. */
  private void requireKnownFilters() {
    FilterPipelineMessage pipeline =
        ((DatasetBase) dataset)
            .getHeader().getMessagesOfType(FilterPipelineMessage.class).stream()
                .findFirst()
                .orElse(null);
    for (FilterPipelineMessage.FilterInfo filter :
        pipeline == null ? List.<FilterPipelineMessage.FilterInfo>of() : pipeline.getFilters()) {
      if (!READ_FILTERS.contains(filter.getId())) {
        throw new BadInputException(
            "has "
                + name()
                + " compressed with the HDF5 filter "
                + OTHER_FILTERS.getOrDefault(filter.getId(), "number " + filter.getId())
                + ", which is not read; convert it with: nccopy -F none "
                + ShellWords.quoted(opening.location())
                + " converted.nc");
      }
    }
  }

  /** Null for a chunk that was never written. jhdf's file has one position, hence the lock. */
  private byte @Nullable [] bytesAt(int[] corner) {
    synchronized (namesByAddress) {
      try {
        if (dataset instanceof ChunkedDataset chunked) {
          return chunked.getDecompressedChunk(corner);
        }
        ByteBuffer compact = ((DatasetBase) dataset).getDataBuffer();
        byte[] bytes = new byte[compact.remaining()];
        compact.duplicate().get(bytes);
        return bytes;
      } catch (RuntimeException e) {
        if (e instanceof HdfException
            && String.valueOf(e.getMessage()).startsWith("No chunk with offset")) {
          return null;
        }
        throw explain(e);
      }
    }
  }
}
