/** JMH benchmarks of Weft's inner parts. Only {@code scripts/benchmark micro} compiles them. */
package dev.weft.benchmarks.micro;
