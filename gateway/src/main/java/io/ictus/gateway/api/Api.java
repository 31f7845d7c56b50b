package io.ictus.gateway.api;

import static org.apiguardian.api.API.Status.INTERNAL;

import io.ictus.gateway.Models;
import io.ictus.gateway.Refusal;
import io.ictus.gateway.archive.Archive;
import io.ictus.gateway.health.PipelineWatch;
import io.ictus.gateway.http.Call;
import io.ictus.gateway.http.Caller;
import io.ictus.gateway.http.Right;
import io.ictus.gateway.http.Route;
import io.ictus.gateway.http.SocketRoute;
import io.ictus.gateway.push.Pushes;
import io.ictus.gateway.state.Follower;
import io.ictus.gateway.state.WardState;
import io.ictus.gateway.trend.TrendStore;
import io.ictus.gateway.webhook.Webhooks;
import io.micrometer.core.instrument.MeterRegistry;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.apiguardian.api.API;
import org.jspecify.annotations.Nullable;

/** All of the gateway's routes. */
@API(status = INTERNAL)
public final class Api implements AutoCloseable {
  private final AlertStream stream;
  private final PushRoutes push;
  private final List<Route> routes = new ArrayList<>(PageRoutes.routes());

  /** The components that the routes read and change. */
  public record Parts(
      WardState ward,
      Follower follower,
      Archive archive,
      Webhooks webhooks,
      Replays replays,
      Pushes pushes,
      PipelineWatch watch,
      Models models,
      @Nullable TrendStore trends) {
    /** Leaves out the trends, and with them their routes. */
    public Parts(
        WardState ward,
        Follower follower,
        Archive archive,
        Webhooks webhooks,
        Replays replays,
        Pushes pushes,
        PipelineWatch watch,
        Models models) {
      this(ward, follower, archive, webhooks, replays, pushes, watch, models, null);
    }
  }

  public Api(Parts parts, MeterRegistry meters) {
    WardState ward = parts.ward();
    TrendStore trends = parts.trends();
    stream = new AlertStream(ward.log(), meters);
    push = new PushRoutes(parts.pushes(), parts.models());
    // The stream comes before /alerts/{alert}, which would match it too.
    Stream.of(
            List.of(stream.route(), Route.get("/me", Right.VIEW, Api::whoAmI)),
            new BedRoutes(ward, parts.follower(), parts.models()).routes(),
            new StayRoutes(parts).routes(),
            new AlertRoutes(ward.incidents()).routes(),
            new ReviewRoutes(ward, parts.follower()).routes(),
            new SessionRoutes(
                    ward, parts.follower(), parts.replays(), parts.pushes(), parts.watch())
                .routes(),
            push.routes(),
            new SignalRoutes(ward, parts.archive(), new Exports(ward, parts.follower())).routes(),
            trends == null
                ? List.<Route>of()
                : new TrendRoutes(new Timelines(ward), trends).routes(),
            new ReportRoutes(parts).routes(),
            new WebhookRoutes(parts.webhooks()).routes())
        .flatMap(List::stream)
        .map(route -> onceCaughtUp(route, parts.follower()))
        .forEach(routes::add);
  }

  public List<Route> routes() {
    return List.copyOf(routes);
  }

  public List<SocketRoute> sockets() {
    return List.of(push.socket());
  }

  /** Ends the event streams. */
  @Override
  public void close() {
    stream.close();
  }

  /**
   * Puts a route under the API's prefix, and makes it answer 503 until the gateway has read its
   * state from Kafka. An answer from partial state could leave out open alerts.
   */
  private static Route onceCaughtUp(Route route, Follower follower) {
    return new Route(
        route.method(),
        Json.API + route.path(),
        route.right(),
        call -> {
          if (!follower.isCaughtUp()) {
            throw Refusal.unavailable("the gateway is still reading its state from Kafka");
          }
          route.action().answer(call);
        });
  }

  private static void whoAmI(Call call) {
    Caller caller = call.caller();
    call.answer(Json.object().put("name", caller.name()).put("role", caller.role().toString()));
  }
}
