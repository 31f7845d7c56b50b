package io.ictus.gateway.http;

import static org.apiguardian.api.API.Status.INTERNAL;

import java.io.IOException;
import org.apiguardian.api.API;

/** An HTTP method and path, with the right that a caller needs and the action that answers. */
@API(status = INTERNAL)
public record Route(String method, String path, Right right, Action action) {
  /** Answers a call. */
  public interface Action {
    void answer(Call call) throws IOException, InterruptedException;
  }

  public static Route get(String path, Right right, Action action) {
    return new Route("GET", path, right, action);
  }

  public static Route post(String path, Right right, Action action) {
    return new Route("POST", path, right, action);
  }

  public static Route put(String path, Right right, Action action) {
    return new Route("PUT", path, right, action);
  }

  public static Route delete(String path, Right right, Action action) {
    return new Route("DELETE", path, right, action);
  }
}
