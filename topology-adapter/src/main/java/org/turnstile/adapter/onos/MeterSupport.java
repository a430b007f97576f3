package org.turnstile.adapter.onos;

import java.util.Collection;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import org.onosproject.net.DeviceId;
import org.onosproject.net.meter.Band;
import org.onosproject.net.meter.DefaultMeterFeatures;
import org.onosproject.net.meter.Meter;
import org.onosproject.net.meter.MeterFailReason;
import org.onosproject.net.meter.MeterFeatures;
import org.onosproject.net.meter.MeterFeaturesFlag;
import org.onosproject.net.meter.MeterFeaturesKey;
import org.onosproject.net.meter.MeterId;
import org.onosproject.net.meter.MeterService;
import org.onosproject.store.serializers.KryoNamespaces;
import org.onosproject.store.service.ConsistentMap;
import org.onosproject.store.service.MapEventListener;
import org.onosproject.store.service.Serializer;
import org.onosproject.store.service.StorageService;

/**
 * How many buckets each device's meters can police. No ONOS service tells a device's meter features. Early 2.5 releases
 * keep them in a distributed map, which is read here; in later ones that map is empty, and a device for which ONOS
 * hands out a meter id counts as having one band.
 */
final class MeterSupport implements AutoCloseable {
    private final MeterService meters;
    private final ConsistentMap<MeterFeaturesKey, MeterFeatures> features;
    private final MapEventListener<MeterFeaturesKey, MeterFeatures> listener;
    /** Kept, since ONOS forgets the features while a switch reconnects. */
    private final Map<DeviceId, Integer> known = new ConcurrentHashMap<>();

    MeterSupport(MeterService meters, StorageService storage, Runnable onChange) {
        this.meters = meters;
        features = storage.<MeterFeaturesKey, MeterFeatures>consistentMapBuilder()
                .withName("onos-meter-features-store")
                // The meter store's own classes, in its order.
                .withSerializer(Serializer.using(
                        KryoNamespaces.API,
                        MeterFeaturesKey.class,
                        MeterFeatures.class,
                        DefaultMeterFeatures.class,
                        Band.Type.class,
                        Meter.Unit.class,
                        MeterFailReason.class,
                        MeterFeaturesFlag.class))
                .build();
        listener = event -> onChange.run();
        features.addListener(listener);
    }

    static int bands(MeterFeatures features) {
        boolean usable = features.maxMeter() > 0
                && features.isBurstSupported()
                && features.bandTypes().contains(Band.Type.DROP)
                && features.unitTypes().contains(Meter.Unit.KB_PER_SEC);
        return usable ? Math.max(0, features.maxBands()) : 0;
    }

    Map<DeviceId, Integer> bands(Collection<DeviceId> available) {
        features.values().forEach(entry -> known.put(entry.value().deviceId(), bands(entry.value())));
        for (DeviceId device : available) {
            if (!known.containsKey(device) && hasMeters(device)) {
                known.putIfAbsent(device, 1);
            }
        }
        return Map.copyOf(known);
    }

    @Override
    public void close() {
        features.removeListener(listener);
    }

    private boolean hasMeters(DeviceId device) {
        MeterId id = meters.allocateMeterId(device);
        if (id == null) {
            // Every id may be in use.
            return !meters.getMeters(device).isEmpty();
        }
        meters.freeMeterId(device, id);
        return true;
    }
}
