package org.turnstile.app.api;

import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import org.onosproject.event.ListenerService;
import org.turnstile.core.contract.Decision;
import org.turnstile.core.contract.FlowRequest;
import org.turnstile.core.contract.InvalidRequestException;

/**
 * Admits flows whose deadlines can be proven. Any node of a cluster may be called, from any thread.
 *
 * <p>A change completes once it is stored and this node's queries show it. It does not wait for the switches: the
 * flow's {@link FlowState} tells when the guarantee holds. A refusal is a normal result. A future fails with {@link
 * InvalidRequestException}, {@link BusyException} or {@link UnavailableException}; these calls never throw them. Every
 * change may safely be repeated.
 *
 * <p>Queries read a snapshot and never wait for a decision.
 */
public interface AdmissionService extends ListenerService<AdmissionEvent, AdmissionListener> {
    /** The name of the ONOS application, which owns the rules and meters. */
    String APP_NAME = "org.turnstile";

    /** The most flows in one batch. */
    int MAX_BATCH = 1000;

    /** Admits a flow. The same spec again reserves nothing more; another spec under an id in use is a conflict. */
    CompletableFuture<Verdict> admit(FlowSpec spec);

    /** Admits all of the flows, in order, or none. An invalid one is named by its index, as in {@code [3].source}. */
    CompletableFuture<BatchVerdict> admitAll(List<FlowSpec> specs);

    /**
     * Changes the flow of the same id; a refusal leaves the old contract in force. Fails with ONOS's {@code
     * ItemNotFoundException} if there is no such flow.
     */
    CompletableFuture<Verdict> replace(FlowSpec spec);

    /** Like {@link #admitAll}, but a flow whose id is in use is replaced. */
    CompletableFuture<BatchVerdict> admitOrReplaceAll(List<FlowSpec> specs);

    /** Releases a flow, and tells whether there was one. */
    CompletableFuture<Boolean> release(String id);

    /** Releases the flows together, and gives the ids of those that existed. */
    CompletableFuture<List<String>> releaseAll(List<String> ids);

    /**
     * Decides on the caller's thread and changes nothing. The request's id may be one in use: it counts as a further
     * flow.
     *
     * @throws InvalidRequestException for an unknown endpoint
     * @throws UnavailableException while the stored flows are not yet restored
     */
    Decision whatIf(FlowRequest request);

    Optional<Flow> flow(String id);

    /** At most {@code limit} flows in the order of their ids, from the first id above {@code after} ("" for the start). */
    List<Flow> flows(String after, int limit);

    /** The number of flows in any state. */
    int flowCount();

    /** The latest decisions, newest first. A repeated one stands once, with its count. */
    List<Verdict> recentDecisions(int limit);
}
