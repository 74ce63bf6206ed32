package dev.weft.submit;

import dev.weft.task.Command;
import dev.weft.task.Wire;
import java.lang.management.ManagementFactory;
import java.security.SecureRandom;
import java.text.DateFormatSymbols;
import java.text.NumberFormat;
import java.util.Calendar;
import java.util.Locale;
import java.util.Properties;
import java.util.TimeZone;
import org.apache.log4j.ConsoleAppender;
import org.apache.log4j.Hierarchy;
import org.apache.log4j.Level;
import org.apache.log4j.PatternLayout;
import org.apache.log4j.PropertyConfigurator;
import org.apache.log4j.spi.RootLogger;

/**
 * Starts the parts of the JDK and of libraries that every application needs, on a core that would
 * idle while the main thread reads the options and the jar. It changes nothing that a program could
 * see or might want to configure first.
 */
final class WarmUp {
  private WarmUp() {}

  static void start() {
    Thread thread = new Thread(WarmUp::run, "weft-warm-up");
    thread.setDaemon(true);
    thread.start();
  }

  /** In the order in which an application needs them. */
  static void run() {
    logging();
    Wire wire = new Wire();
    wire.decode(wire.encode(new Command.DropStage(0)));
    new SecureRandom().nextLong();
    ManagementFactory.getThreadMXBean();
    ManagementFactory.getGarbageCollectorMXBeans();
  }

  /** Configures loggers that nobody uses. A date in their pattern would fix the default zone. */
  private static void logging() {
    Properties settings = new Properties();
    settings.setProperty("log4j.rootLogger", "WARN, a");
    settings.setProperty("log4j.appender.a", ConsoleAppender.class.getName());
    settings.setProperty("log4j.appender.a.layout", PatternLayout.class.getName());
    settings.setProperty("log4j.appender.a.layout.ConversionPattern", "%p %c{1}: %m%n");
    new PropertyConfigurator().doConfigure(settings, new Hierarchy(new RootLogger(Level.WARN)));
    Locale locale = Locale.getDefault();
    Calendar.getInstance(TimeZone.getTimeZone("UTC"), locale);
    DateFormatSymbols.getInstance(locale);
    NumberFormat.getIntegerInstance(locale);
  }
}
