package org.onosbabel.lab;

import static java.util.stream.Collectors.toList;

import com.sun.security.auth.module.UnixSystem;
import java.io.IOException;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.Predicate;
import org.onosbabel.lab.controller.WebRelay;
import org.onosbabel.lab.sandbox.Daemon;
import org.onosbabel.lab.sandbox.Namespace;
import org.onosbabel.lab.sandbox.Wait;
import org.openqa.selenium.By;
import org.openqa.selenium.ImmutableCapabilities;
import org.openqa.selenium.OutputType;
import org.openqa.selenium.WebElement;
import org.openqa.selenium.interactions.Actions;
import org.openqa.selenium.logging.LogEntry;
import org.openqa.selenium.remote.RemoteWebDriver;

/** Headless Chromium in the controller's namespace, from where it can reach nothing else. */
final class Browser implements AutoCloseable {
    private static final int DRIVER_PORT = 9515;

    private final Path logs;
    private final Daemon chromedriver;
    private final WebRelay relay = new WebRelay(0);
    private final RemoteWebDriver driver;

    Browser(Namespace namespace, Path logs) throws IOException {
        this.logs = logs;
        chromedriver =
                namespace
                        .command("chromedriver", "--port=" + DRIVER_PORT)
                        .start("ChromeDriver", logs.resolve("chromedriver.log"));
        chromedriver.awaitOutput("started successfully", Duration.ofMinutes(1));
        relay.serve(namespace, DRIVER_PORT);
        List<String> options =
                new ArrayList<>(
                        List.of(
                                "--headless",
                                "--disable-gpu",
                                "--disable-quic",
                                "--disable-component-update",
                                "--window-size=1400,1000"));
        if (new UnixSystem().getUid() == 0) {
            options.add("--no-sandbox");
        }
        driver =
                new RemoteWebDriver(
                        URI.create(relay.url()).toURL(),
                        new ImmutableCapabilities(
                                "browserName", "chrome",
                                "goog:chromeOptions", Map.of("args", options),
                                "goog:loggingPrefs", Map.of("browser", "WARNING")),
                        false);
    }

    void open(String url) {
        driver.get("about:blank");
        driver.get(url);
    }

    void reload() {
        driver.navigate().refresh();
    }

    WebElement find(String selector) {
        return driver.findElement(By.cssSelector(selector));
    }

    /** Types into whatever has the focus. */
    void press(CharSequence... keys) {
        new Actions(driver).sendKeys(keys).perform();
    }

    /** Evaluates an expression that gives an array. It is one step, so no refresh comes between. */
    List<String> list(String expression, Object... arguments) {
        List<?> items = (List<?>) driver.executeScript("return " + expression, arguments);
        return items.stream().map(String::valueOf).collect(toList());
    }

    /** The text of each visible element that a selector finds. */
    List<String> texts(String selector) {
        return list(
                "[...document.querySelectorAll(arguments[0])].filter(e => e.checkVisibility()).map(e => e.innerText)",
                selector);
    }

    List<String> await(String selector, Predicate<List<String>> condition) {
        return Wait.until(selector + " to be as expected", () -> texts(selector), condition);
    }

    void awaitText(String selector, String part) {
        Wait.until(
                selector + " to show " + part,
                () -> texts(selector),
                texts -> texts.stream().anyMatch(text -> text.contains(part)));
    }

    /** The console's warnings and errors since the last call, breaches of the policy among them. */
    List<String> complaints() {
        return driver.manage().logs().get("browser").getAll().stream()
                .map(LogEntry::getMessage)
                .collect(toList());
    }

    void screenshot(String name) throws IOException {
        Files.write(logs.resolve(name + ".png"), driver.getScreenshotAs(OutputType.BYTES));
    }

    @Override
    public void close() {
        try (relay;
                chromedriver) {
            driver.quit();
        }
    }
}
