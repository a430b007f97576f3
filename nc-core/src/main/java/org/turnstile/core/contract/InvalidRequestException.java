package org.turnstile.core.contract;

/** A request that cannot be decided at all, as opposed to one that is refused. The message starts with the field. */
public final class InvalidRequestException extends IllegalArgumentException {
    private final String field;
    private final String problem;

    public InvalidRequestException(String field, String problem) {
        super(field + ": " + problem);
        this.field = field;
        this.problem = problem;
    }

    /** The field at fault, as the JSON form of a request spells it, such as {@code traffic.rate}. */
    public String field() {
        return field;
    }

    /** The message without the field. */
    public String problem() {
        return problem;
    }

    static void require(boolean holds, String field, String problem) {
        if (!holds) {
            throw new InvalidRequestException(field, problem);
        }
    }
}
