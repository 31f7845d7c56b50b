package io.ictus.cli;

import java.lang.annotation.ElementType;
import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import java.lang.annotation.Target;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.condition.EnabledIfSystemProperty;

/** A long training or kill run that only {@code mvn verify -Psoak} makes. */
@Target(ElementType.METHOD)
@Retention(RetentionPolicy.RUNTIME)
@Tag("soak")
@EnabledIfSystemProperty(named = "ictus.soak", matches = "true", disabledReason = "run by -Psoak")
public @interface SoakOnly {}
