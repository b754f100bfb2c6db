package chassis.cli;

import static chassis.fabric.tls.CertificateFolder.AUTHORITY;

import chassis.config.ChassisConfig;
import chassis.config.InputException;
import chassis.config.Text;
import chassis.fabric.StateFolder;
import chassis.fabric.tls.Authority;
import chassis.fabric.tls.CertificateFolder;
import java.io.IOException;
import java.io.PrintWriter;
import java.nio.file.Path;
import java.time.Instant;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Spec;

/** {@code chassis certificates}. */
@Command(name = "certificates", description = "Make the TLS certificates that the configuration's nodes lack.")
final class CertificatesCommand implements Runnable {
    @Spec
    private CommandSpec spec;

    @Mixin
    private ConfigOption config;

    @Override
    public void run() {
        ChassisConfig chassis = config.read().chassis();
        Path folder = chassis.certificates();
        if (folder == null) {
            throw new InputException(
                    config.file() + " does not use TLS; add the line fabric.tls = on to its chassis block");
        }
        Authority authority = new Authority(new CertificateFolder(folder), Instant.now());
        PrintWriter out = spec.commandLine().getOut();
        try {
            out.println(outcome(AUTHORITY, authority.establish()));
            for (String node : chassis.nodes().keySet()) {
                out.println(outcome(node, authority.issue(node)));
            }
        } catch (IOException e) {
            throw new InputException("cannot write the certificates: " + StateFolder.describe(e)
                    + "; set chassis.fabric.certificates to a folder that you may write");
        }
        out.println(Text.printable("They are in " + folder + "."));
        out.println("Copy " + AUTHORITY + ".crt and a node's own two files to that node's host. Keep " + AUTHORITY
                + ".key here: it admits new nodes.");
    }

    private static String outcome(String name, boolean made) {
        return made ? "made " + name + ".crt and " + name + ".key" : "kept " + name + ".crt";
    }
}
