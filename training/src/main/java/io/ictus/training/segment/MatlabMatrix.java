package io.ictus.training.segment;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import io.ictus.signal.InvalidInputException;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import java.util.TreeMap;
import us.hebi.matlab.mat.format.BufferAllocator;
import us.hebi.matlab.mat.format.Mat5;
import us.hebi.matlab.mat.types.MatFile;
import us.hebi.matlab.mat.types.Matrix;
import us.hebi.matlab.mat.types.Source;
import us.hebi.matlab.mat.types.Sources;

/** Reads the one matrix of samples in a MATLAB file of version 5 to 7. */
final class MatlabMatrix {
  private static final long MAX_BYTES = 1L << 30;
  private static final int HEADER_BYTES = 128;

  /** The highest compression ratio that deflate can achieve. */
  private static final int MAX_INFLATION = 1032;

  private MatlabMatrix() {}

  /** Returns the samples by channel. Time is the matrix's longer axis. */
  static float[][] read(Path file) throws IOException {
    if (Files.size(file) > MAX_BYTES) {
      throw new InvalidInputException("it is larger than the limit of 1 GB");
    }
    byte[] bytes = Files.readAllBytes(file);
    String header = new String(bytes, 0, Math.min(bytes.length, HEADER_BYTES), ISO_8859_1);
    if (!header.startsWith("MATLAB 5.0")) {
      throw new InvalidInputException(
          header.startsWith("MATLAB 7.3")
              ? "it is of MATLAB's version 7.3; save it with -v7"
              : "it is no MATLAB file of version 5 to 7");
    }
    return byChannel(parse(bytes));
  }

  private static Matrix parse(byte[] bytes) throws IOException {
    long most = Math.min(MAX_BYTES, (long) MAX_INFLATION * bytes.length);
    try (Source source = Sources.wrap(bytes)) {
      Matrix matrix =
          onlyMatrix(
              Mat5.newReader(source).setBufferAllocator(new BoundedAllocator(most)).readMat());
      // Reading the last value fails here if the matrix declares more values than it holds.
      matrix.getDouble(matrix.getNumRows() - 1, matrix.getNumCols() - 1);
      return matrix;
    } catch (InvalidInputException e) {
      throw e;
    } catch (RuntimeException | OutOfMemoryError e) {
      // The library trusts every length in the file, and fails in many ways when one is wrong.
      throw new InvalidInputException("it is damaged, or too large for Java's memory", e);
    }
  }

  private record BoundedAllocator(long maxBytes) implements BufferAllocator {
    @Override
    public ByteBuffer allocate(int size) {
      if (size > maxBytes) {
        throw new InvalidInputException("it is damaged, or unpacks to more than the limit of 1 GB");
      }
      return ByteBuffer.allocate(size);
    }

    @Override
    public void release(ByteBuffer buffer) {}
  }

  /** Finds the file's only matrix. Scalar variables, such as a sampling rate, are ignored. */
  private static Matrix onlyMatrix(MatFile content) {
    Map<String, Matrix> matrices = new TreeMap<>();
    for (MatFile.Entry entry : content.getEntries()) {
      if (entry.getValue() instanceof Matrix matrix
          && matrix.getNumDimensions() == 2
          && matrix.getNumElements() > 1) {
        matrices.put(entry.getName(), matrix);
      }
    }
    if (matrices.size() != 1) {
      throw new InvalidInputException(
          "it should hold one matrix of samples, and holds " + matrices.keySet());
    }
    return matrices.values().iterator().next();
  }

  private static float[][] byChannel(Matrix matrix) {
    boolean tall = matrix.getNumRows() >= matrix.getNumCols();
    int length = Math.max(matrix.getNumRows(), matrix.getNumCols());
    float[][] samples = new float[matrix.getNumElements() / length][length];
    for (int c = 0; c < samples.length; c++) {
      for (int i = 0; i < length; i++) {
        samples[c][i] = Segment.microvolts(tall ? matrix.getDouble(i, c) : matrix.getDouble(c, i));
      }
    }
    return samples;
  }
}
