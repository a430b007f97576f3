package org.turnstile.sandbox.client;

import java.io.IOException;
import java.io.OutputStream;

/** Leaves out the terminal control sequences that Karaf sends whether or not there is a terminal. */
final class Colourless extends OutputStream {
    private static final int ESCAPE = 0x1b;

    private final OutputStream out;
    private boolean inSequence;

    Colourless(OutputStream out) {
        this.out = out;
    }

    @Override
    public void write(int character) throws IOException {
        if (inSequence || character == ESCAPE) {
            inSequence = !Character.isLetter(character) && character != '\n';
        } else {
            out.write(character);
        }
    }

    @Override
    public void write(byte[] bytes, int offset, int length) throws IOException {
        for (int index = offset; index < offset + length; index++) {
            write(bytes[index]);
        }
    }

    @Override
    public void flush() throws IOException {
        out.flush();
    }
}
