package org.turnstile.sandbox.system;

import java.io.File;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;

/**
 * A process that outlives its starter, and is found again by a file with its id. Its command line must name its
 * directory: a process that merely inherited the id does not, and is never signalled.
 */
public final class Daemon {
    private static final Duration GRACE = Duration.ofSeconds(20);

    private final Path directory;
    private final Path idFile;
    private final Path console;

    public Daemon(Path directory, String name) {
        this.directory = directory;
        idFile = directory.resolve(name + ".pid");
        console = directory.resolve(name + ".out");
    }

    /** The file that takes its standard output and error. */
    public Path console() {
        return console;
    }

    public void start(List<String> command, Path workingDirectory) {
        List<String> detached = new ArrayList<>();
        // Without its own session, the process would end with the terminal or the next Ctrl-C in it.
        Programs.find("setsid").or(() -> Programs.find("nohup")).ifPresent(tool -> detached.add(tool.toString()));
        detached.addAll(command);
        try {
            Process process = new ProcessBuilder(detached)
                    .directory(Disk.makeDirectory(workingDirectory).toFile())
                    .redirectInput(new File("/dev/null"))
                    .redirectErrorStream(true)
                    .redirectOutput(console.toFile())
                    .start();
            Disk.write(idFile, Long.toString(process.pid()));
            // A process has no command line for a moment while one program hands over to the next.
            Patience.until(GRACE, () -> !process.isAlive() || hasTakenOver(process.toHandle()));
        } catch (IOException e) {
            throw new SandboxException("cannot start " + command.get(0), e);
        }
    }

    public Optional<ProcessHandle> process() {
        return Disk.readIfPresent(idFile)
                .filter(id -> id.matches("\\d{1,18}"))
                .flatMap(id -> ProcessHandle.of(Long.parseLong(id)))
                .filter(process -> process.info().commandLine().orElse("").contains(directory.toString()));
    }

    public boolean isRunning() {
        return process().isPresent();
    }

    /** Asks the process to end, and kills it if it does not. */
    public void stop() {
        process().ifPresent(ProcessHandle::destroy);
        Patience.until(GRACE, () -> !isRunning());
        kill();
    }

    /** As {@code kill -9}. */
    public void kill() {
        process().ifPresent(ProcessHandle::destroyForcibly);
        if (!Patience.until(GRACE, () -> !isRunning())) {
            throw new SandboxException("the process in " + idFile + " does not end");
        }
        Disk.delete(idFile);
    }

    private boolean hasTakenOver(ProcessHandle process) {
        String program = process.info().command().orElse("setsid");
        return isRunning() && !program.endsWith("setsid") && !program.endsWith("nohup");
    }
}
