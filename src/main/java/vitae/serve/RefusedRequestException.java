package vitae.serve;

import java.util.List;

/** A request that gets an HTTP status of failure, and its problems as the answer. */
final class RefusedRequestException extends RuntimeException {
  static final int BAD_REQUEST = 400;
  static final int FORBIDDEN = 403;
  static final int NOT_FOUND = 404;
  static final int WRONG_METHOD = 405;
  static final int AMBIGUOUS = 409;
  static final int TOO_LARGE = 413;
  static final int UNPROCESSABLE = 422;
  static final int FAULT = 500;

  private static final long serialVersionUID = 1;

  final int status;
  final transient List<ReportedProblem> problems;

  RefusedRequestException(int status, String message, String help) {
    super(message, null, false, false);
    this.status = status;
    this.problems = List.of(ReportedProblem.error(message, help));
  }

  /** A request that is well formed, of which the inputs or the product are at fault. */
  RefusedRequestException(List<ReportedProblem> problems) {
    super(problems.get(0).message(), null, false, false);
    this.status = UNPROCESSABLE;
    this.problems = problems;
  }
}
