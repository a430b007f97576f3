package org.turnstile.app.rig;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.onlab.packet.TpPort;
import org.onosproject.net.ConnectPoint;
import org.onosproject.net.flow.FlowRule;
import org.onosproject.net.flow.criteria.Criteria;
import org.onosproject.net.flow.criteria.Criterion;
import org.onosproject.net.flow.instructions.Instruction;
import org.onosproject.net.flow.instructions.Instructions;
import org.onosproject.net.flow.instructions.L2ModificationInstruction;
import org.onosproject.net.flow.instructions.L3ModificationInstruction;
import org.turnstile.app.api.Match;

/** Follows a UDP packet through the rules of the {@link Square}. */
public final class Packet {
    /** The actions that it has met, such as "meter", "queue 1" or "dscp 46". */
    public final List<String> actions = new ArrayList<>();

    private final Map<Criterion.Type, Criterion> header = new HashMap<>();
    private final Map<Criterion.Type, Criterion> sent;

    public Packet(int source, int destination, int dstPort) {
        set(Criteria.matchEthSrc(Square.mac(source)));
        set(Criteria.matchEthDst(Square.mac(destination)));
        set(Criteria.matchEthType(Match.IPV4));
        set(Criteria.matchIPProtocol((short) Match.UDP));
        set(Criteria.matchUdpDst(TpPort.tpPort(dstPort)));
        sent = Map.copyOf(header);
    }

    public Packet marked(int dscp) {
        set(Criteria.matchIPDscp((byte) dscp));
        return this;
    }

    /** The edge port at which it leaves; empty if it is dropped or meets no rule. */
    public Optional<String> enter(String port, List<FlowRule> rules) {
        ConnectPoint in = ConnectPoint.deviceConnectPoint(port);
        set(Criteria.matchInPort(in.port()));
        return rules.stream()
                .filter(rule -> rule.deviceId().equals(in.deviceId()))
                .filter(rule -> header.values().containsAll(rule.selector().criteria()))
                .max(Comparator.comparingInt(FlowRule::priority))
                .flatMap(this::act)
                .flatMap(out -> leave(Integer.parseInt(in.deviceId().uri().getSchemeSpecificPart()), out, rules));
    }

    public boolean hasItsOwnAddresses() {
        return header.entrySet().containsAll(sent.entrySet());
    }

    private Optional<String> leave(int at, long port, List<FlowRule> rules) {
        if (port == 2) {
            return enter(Square.device(at % Square.SIZE + 1) + "/3", rules);
        }
        if (port == 3) {
            return enter(Square.device((at + Square.SIZE - 2) % Square.SIZE + 1) + "/2", rules);
        }
        return Optional.of(Square.device(at) + "/" + port);
    }

    private Optional<Long> act(FlowRule rule) {
        rule.treatment().meters().forEach(meter -> actions.add("meter"));
        for (Instruction action : rule.treatment().immediate()) {
            if (action instanceof L2ModificationInstruction.ModEtherInstruction swap) {
                boolean source = swap.subtype() == L2ModificationInstruction.L2SubType.ETH_SRC;
                set(source ? Criteria.matchEthSrc(swap.mac()) : Criteria.matchEthDst(swap.mac()));
            } else if (action instanceof L3ModificationInstruction.ModDscpInstruction mark) {
                actions.add("dscp " + mark.dscp());
            } else if (action instanceof Instructions.SetQueueInstruction queue) {
                actions.add("queue " + queue.queueId());
            } else if (action instanceof Instructions.OutputInstruction output) {
                return Optional.of(output.port().toLong());
            }
        }
        Instructions.TableTypeTransition next = rule.treatment().tableTransition();
        actions.add(next == null ? "drop" : "table " + next.tableId());
        return Optional.empty();
    }

    private void set(Criterion field) {
        header.put(field.type(), field);
    }
}
