//! The diagnostics of running a program.

wam_syntax::codes! {
    UNCAUGHT_EXCEPTION = "R001", Error, "the program threw a ball that nothing caught";
    GOAL_FAILED = "R002", Error, "a goal that had to succeed failed";
    NOTHING_TO_RUN = "R003", Error, "the image has no goal to run";
    STOPPED = "R004", Error, "the run reached its limit of steps, or was interrupted";
    NOT_ONE_GOAL = "R005", Error, "the text of a goal is empty, or goes on after its full stop";
}
