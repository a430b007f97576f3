package org.turnstile.adapter.text;

import java.util.Collection;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.TreeSet;

/** Finds what a misspelt word was meant to be. */
public final class Spelling {
    private static final int LISTED = 16;

    private Spelling() {}

    /** The end of a message: {@code ; did you mean "rate"?}, else a short list of the known words, else nothing. */
    public static String hint(String word, Collection<String> known) {
        return nearest(word, known)
                .map(meant -> "; did you mean " + SafeText.quoted(meant) + "?")
                .orElseGet(() -> known.isEmpty() || known.size() > LISTED
                        ? ""
                        : "; expected one of " + String.join(", ", new TreeSet<>(known)));
    }

    /** The known word that is fewest edits away, in any letter case, if it is near enough to be a slip. */
    public static Optional<String> nearest(String word, Collection<String> known) {
        String typed = word.toLowerCase(Locale.ROOT);
        int allowed = Math.min(3, Math.max(1, typed.length() / 3));
        return known.stream()
                .filter(candidate -> Math.abs(candidate.length() - typed.length()) <= allowed)
                .map(candidate -> Map.entry(candidate, distance(typed, candidate.toLowerCase(Locale.ROOT))))
                .filter(entry -> entry.getValue() <= allowed)
                .min(Map.Entry.<String, Integer>comparingByValue().thenComparing(Map.Entry.comparingByKey()))
                .map(Map.Entry::getKey);
    }

    /** The edit distance, with a swap of neighbours as one edit. */
    private static int distance(String a, String b) {
        int[][] edits = new int[a.length() + 1][b.length() + 1];
        for (int i = 0; i <= a.length(); i++) {
            for (int j = 0; j <= b.length(); j++) {
                if (i == 0 || j == 0) {
                    edits[i][j] = i + j;
                    continue;
                }
                int replaced = edits[i - 1][j - 1] + (a.charAt(i - 1) == b.charAt(j - 1) ? 0 : 1);
                edits[i][j] = Math.min(replaced, Math.min(edits[i - 1][j], edits[i][j - 1]) + 1);
                if (i > 1 && j > 1 && a.charAt(i - 1) == b.charAt(j - 2) && a.charAt(i - 2) == b.charAt(j - 1)) {
                    edits[i][j] = Math.min(edits[i][j], edits[i - 2][j - 2] + 1);
                }
            }
        }
        return edits[a.length()][b.length()];
    }
}
