package io.ictus.cli.options;

import static org.apiguardian.api.API.Status.INTERNAL;

import io.ictus.schemas.Cluster;
import org.apiguardian.api.API;
import picocli.CommandLine.ITypeConverter;
import picocli.CommandLine.TypeConversionException;

/** Option values that need more checking than their type gives. */
@API(status = INTERNAL)
public final class Converters {
  private Converters() {}

  public static final class Port implements ITypeConverter<Integer> {
    @Override
    public Integer convert(String text) {
      if (!text.matches("\\d{1,5}") || Integer.parseInt(text) > 65_535) {
        throw new TypeConversionException("'" + text + "' is not a port from 0 to 65535");
      }
      return Integer.valueOf(text);
    }
  }

  public static final class Bootstrap implements ITypeConverter<Cluster> {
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
}
