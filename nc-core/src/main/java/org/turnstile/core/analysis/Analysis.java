package org.turnstile.core.analysis;

import org.turnstile.core.curve.ArrivalCurve;

/**
 * One way to bound the flows of the network that it was made for. Making one costs next to nothing; the work is done
 * when a bound is asked for. It is safe to use from several threads, and no answer depends on earlier questions.
 *
 * <p>Every answer is a valid upper bound, and infinite if the analysis has none: under overload, or when the budget
 * does not suffice. For a multicast flow it holds on each path.
 */
public interface Analysis {
    /** The name that users see beside a bound. */
    String name();

    /** Whether the assumptions hold for a flow. The other questions about a flow may be asked only if they do. */
    default boolean appliesTo(int flow) {
        return true;
    }

    /** The delay of a flow from its first server to its last, in whatever order those serve it. */
    double delay(int flow, Budget budget);

    /** The data of a flow that has entered its first server and not yet left its last. */
    default double backlog(int flow, Budget budget) {
        return Double.POSITIVE_INFINITY;
    }

    /** The arrival curve of a flow after the last server of one of its paths. */
    default ArrivalCurve output(int flow, int path, Budget budget) {
        return ArrivalCurve.UNBOUNDED;
    }

    /** The data that a server holds. A packet counts in full until its last bit has left. */
    default double serverBacklog(int server, Budget budget) {
        return Double.POSITIVE_INFINITY;
    }
}
