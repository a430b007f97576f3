package org.turnstile.sandbox.ovs;

import java.util.ArrayList;
import java.util.List;
import org.turnstile.sandbox.network.Layout;

/**
 * A port's strict-priority queues, as commands for {@code tc}. Open vSwitch's userspace datapath ignores
 * {@code set_queue}, so the DSCP selects the queue. Each HTB leaf owns next to no rate and borrows in priority order.
 */
public final class Queues {
    /** The mark of each priority. HTB has eight priorities, and best effort takes the last. */
    public static final List<Integer> DSCP = List.of(46, 34, 26, 18, 10, 12, 14);

    /** Waiting frames count against the one socket that Open vSwitch sends all frames from, which holds about 90. */
    private static final int BEST_EFFORT_FRAMES = 20;

    private static final int BEST_EFFORT = DSCP.size();
    private static final int FRAME_BYTES = 1600;

    private Queues() {}

    /** The HTB class of a priority. */
    static String classOf(int priority) {
        return "1:1" + priority;
    }

    static List<String> commands(String device, Layout.Port port) {
        String at = " dev " + device + " parent ";
        String line = (long) port.rate() + "bit";
        String frames = " burst " + FRAME_BYTES + " cburst " + FRAME_BYTES + " quantum " + FRAME_BYTES + " overhead "
                + (int) Math.ceil(port.frameOverhead() / 8);
        List<String> commands = new ArrayList<>();
        commands.add("qdisc add dev " + device + " root handle 1: htb default 1" + BEST_EFFORT);
        commands.add("class add" + at + "1: classid 1:1 htb rate " + line + frames);
        for (int queue = 0; queue <= port.queues(); queue++) {
            int priority = queue == port.queues() ? BEST_EFFORT : queue;
            String leaf = classOf(priority);
            commands.add("class add" + at + "1:1 classid " + leaf + " htb rate 8bit ceil " + line + " prio " + priority
                    + frames);
            if (priority == BEST_EFFORT) {
                // A plain pfifo reports its drops, and Open vSwitch then gives up the rest of the batch that it is
                // sending, protected frames too.
                commands.add("qdisc add" + at + leaf + " pfifo_head_drop limit " + BEST_EFFORT_FRAMES);
            } else {
                commands.add("qdisc add" + at + leaf + " bfifo limit " + (long) Math.ceil(port.buffer() / 8));
                commands.add("filter add" + at + "1: protocol ip prio 1 u32 match ip dsfield 0x"
                        + Integer.toHexString(DSCP.get(priority) << 2) + " 0xfc flowid " + leaf);
            }
        }
        return commands;
    }
}
