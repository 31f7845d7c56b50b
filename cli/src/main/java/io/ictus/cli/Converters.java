package io.ictus.cli;

import io.ictus.schemas.Cluster;
import picocli.CommandLine.ITypeConverter;
import picocli.CommandLine.TypeConversionException;

/** Option values that need more checking than their type gives. */
final class Converters {
  private Converters() {}

  static final class Port implements ITypeConverter<Integer> {
    @Override
    public Integer convert(String text) {
      if (!text.matches("\\d{1,5}") || Integer.parseInt(text) > 65_535) {
        throw new TypeConversionException("'" + text + "' is not a port from 0 to 65535");
      }
      return Integer.valueOf(text);
    }
  }

  static final class Bootstrap implements ITypeConverter<Cluster> {
    @Override
    public Cluster convert(String text) {
      for (String address : text.split(",", -1)) {
        int colon = address.lastIndexOf(':');
        if (colon < 1 || new Port().convert(address.substring(colon + 1)) == 0) {
          throw new TypeConversionException("'" + address + "' is not HOST:PORT");
        }
      }
      return new Cluster(text);
    }
  }

  static final class Speed implements ITypeConverter<Double> {
    @Override
    public Double convert(String text) {
      if (text.equals("max")) {
        return Double.POSITIVE_INFINITY;
      }
      if (!text.matches("\\d+\\.?\\d*|\\.\\d+") || Double.parseDouble(text) == 0) {
        throw new TypeConversionException("'" + text + "' is neither a positive number nor max");
      }
      return Double.valueOf(text);
    }
  }
}
