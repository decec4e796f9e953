package dev.upright.recording;

import dev.upright.node.Node;

/**
 * A node that may be being recorded.
 *
 * @param node takes every tick and message, so that none escapes the log
 * @param logic the node inside it, only for reading its state
 */
public record RecordedNode<N extends Node>(Node node, N logic) {}
