package org.turnstile.core.network;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatExceptionOfType;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;

import org.junit.jupiter.api.Test;
import org.turnstile.core.curve.ArrivalCurve;
import org.turnstile.core.curve.MaximumService;
import org.turnstile.core.curve.ServiceCurve;

class NetworkTest {
    private static final ArrivalCurve BUCKET = ArrivalCurve.tokenBucket(1, 4);

    private static Server server(String name) {
        return Server.queue(name, Multiplexing.FIFO, ServiceCurve.rateLatency(10, 1));
    }

    private static Network.Builder servers(String... names) {
        Network.Builder builder = Network.builder();
        for (String name : names) {
            builder.addServer(server(name).withLine(20));
        }
        return builder;
    }

    @Test
    void aCycleNamesItsOwnServersInTheDirectionOfTheTraffic() {
        Network.Builder builder = servers("after", "a", "b", "c", "before");
        builder.addFlow(Flow.of("f", BUCKET, 4, 1, 2));
        builder.addFlow(Flow.of("g", BUCKET, 2, 3));
        builder.addFlow(Flow.of("h", BUCKET, 3, 1, 0));
        assertThatExceptionOfType(CyclicNetworkException.class)
                .isThrownBy(builder::build)
                .withMessageEndingWith(": a -> b -> c -> a");
    }

    @Test
    void multicastCountsOnceUntilItsPathsPartAndTwiceWhereTheyMeetAgain() {
        Network.Builder builder = servers("join", "left", "right", "first");
        builder.addFlow(Flow.of("f", BUCKET, 3, 1, 0).withPath(3, 2, 0));
        Network network = builder.build();
        assertThat(network.visitsAt(3)).hasSize(1);
        assertThat(network.visitsAt(0)).extracting(Visit::previousServer).containsExactly(1, 2);
        assertThat(network.topologicalOrder()).startsWith(3).endsWith(0);
    }

    @Test
    void onlyPacketsThatGoOnAreWaitedFor() {
        Network.Builder builder = servers("a", "b");
        builder.addFlow(Flow.of("on", BUCKET, 0, 1).withMaxPacket(2));
        builder.addFlow(Flow.of("off", BUCKET, 0).withMaxPacket(4));
        assertThat(builder.build().line(0, 1)).isEqualTo(ArrivalCurve.tokenBucket(20, 0));
        Network network = builder.storeAndForward(true).build();
        assertThat(network.line(0, 1)).isEqualTo(ArrivalCurve.tokenBucket(20, 2));
        assertThat(network.forwardingService(0)).isEqualTo(ServiceCurve.rateLatency(10, 1.2));
    }

    @Test
    void contradictionsAreRefused() {
        assertThatIllegalArgumentException()
                .isThrownBy(() -> servers("a").addFlow(Flow.of("f", BUCKET, 1)))
                .withMessage("flow f: there is no server 1");
        assertThatIllegalArgumentException()
                .isThrownBy(() -> server("a").withMaximumService(MaximumService.of(BUCKET, 0)))
                .withMessageContaining("below the service curve");
    }
}
