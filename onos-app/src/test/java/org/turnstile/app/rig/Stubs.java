package org.turnstile.app.rig;

import java.lang.reflect.InvocationTargetException;
import java.lang.reflect.Proxy;

/** Stands in for one of ONOS's wide interfaces with an object that has only the methods in use. */
final class Stubs {
    private Stubs() {}

    static <T> T of(Class<T> type, Object partial) {
        return type.cast(Proxy.newProxyInstance(type.getClassLoader(), new Class<?>[] {type}, (proxy, method, args) -> {
            try {
                return partial.getClass()
                        .getMethod(method.getName(), method.getParameterTypes())
                        .invoke(partial, args);
            } catch (InvocationTargetException e) {
                throw e.getCause();
            }
        }));
    }
}
