/**
 * A packet-level simulator of switches with strict-priority egress ports, and an adversary that searches it for late
 * packets and long queues. It shares no code with the analyses, which it exists to contradict. Amounts are in bits,
 * rates in bit/s and times in seconds.
 */
package org.turnstile.simulator.ports;
