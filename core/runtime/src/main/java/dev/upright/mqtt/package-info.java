/** A byte-level MQTT client that never blocks, never queues a backlog, and reconnects at once. */
@NullMarked
package dev.upright.mqtt;

import org.jspecify.annotations.NullMarked;
