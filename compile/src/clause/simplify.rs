//! Drops steps that nothing needs, finds the registers that outlive a call, and gives copies one name.

use super::step::{Action, Arg, Chunk, Class, Draft, PerVirtual, Virtual};
use smallvec::smallvec;
use wam_object::instr::Opcode;

pub fn simplify(draft: &mut Draft) {
    let read = drop_unread(draft);
    find_permanent(draft);
    reuse_parameters(draft);
    let mut names = name_after_heirs(draft, &read);
    merge_copies(draft, &mut names);
    drop_idle_jumps(draft);
}

/// Removes the steps whose only effect is a value that nothing reads, and says which registers are still read.
fn drop_unread(draft: &mut Draft) -> PerVirtual<bool> {
    use Opcode::*;
    let mut read = draft.table(false);
    draft.steps.reverse();
    draft.steps.retain_mut(|step| {
        if step.loads().is_none() && !step.writes().any(|register| read[register]) {
            match step.action {
                Action::Do(PutValue | PutVariable | PutConstant | GetLevel | GetChoice) => return false,
                Action::Do(UnifyVariable) => {
                    (step.action, step.args) = (Action::Do(UnifyVoid), smallvec![Arg::Count(1)])
                }
                Action::Do(SetVariable) => (step.action, step.args) = (Action::Do(SetVoid), smallvec![Arg::Count(1)]),
                _ => {}
            }
        }
        step.reads().for_each(|register| read[register] = true);
        true
    });
    draft.steps.reverse();
    draft.steps.dedup_by(|next, kept| match (&next.args[..], &mut kept.args[..]) {
        ([Arg::Count(more)], [Arg::Count(count)]) if next.action == kept.action => {
            *count += more;
            true
        }
        _ => false,
    });
    read
}

fn find_permanent(Draft { steps, facts, .. }: &mut Draft) {
    for step in steps {
        step.reads().for_each(|register| facts[register].permanent |= facts[register].chunk != step.chunk);
    }
}

/// Until the first call, an argument that was saved in a slot is still in the register that it came in.
fn reuse_parameters(draft: &mut Draft) {
    let mut saved_from = draft.table(None);
    for step in draft.steps.iter_mut().filter(|step| step.chunk == Chunk(0)) {
        let Some((from, to)) = step.as_move() else { continue };
        let source = match (to, saved_from[from]) {
            (Arg::Virtual(copy), None) if draft.facts[from].class == Class::Parameter => {
                saved_from[copy] = Some(from);
                continue;
            }
            (Arg::Virtual(copy), Some(parameter)) if draft.facts[copy].class == Class::Register => parameter,
            (Arg::Argument(number), Some(parameter)) if parameter == Virtual(number.into()) => parameter,
            _ => continue,
        };
        step.args[0] = Arg::Virtual(source);
    }
}

/// Lets each value be made right where it would be copied to.
fn name_after_heirs(draft: &Draft, read: &PerVirtual<bool>) -> PerVirtual<Virtual> {
    let mut names = PerVirtual(draft.virtuals().collect());
    for register in draft.virtuals().rev() {
        let facts = draft.facts[register];
        let Some(heir) = facts.heir.filter(|&heir| read[heir]).map(|heir| names[heir]) else { continue };
        let fits = if draft.facts[heir].permanent { facts.class != Class::Register } else { !facts.permanent };
        if fits {
            names[register] = heir;
        }
    }
    names
}

/// Renames every operand. A copy from one X register to another that nothing else sets is the same register.
fn merge_copies(Draft { steps, facts, .. }: &mut Draft, names: &mut PerVirtual<Virtual>) {
    steps.retain_mut(|step| {
        for arg in &mut step.args {
            if let Arg::Virtual(register) = arg {
                // Once for its heir, and once for what that is a copy of.
                *register = names[names[*register]];
            }
        }
        let Some((from, Arg::Virtual(to))) = step.as_move() else { return true };
        if !facts[from].permanent && !facts[to].permanent && facts[to].class != Class::Merged {
            names[to] = from;
            return false;
        }
        from != to
    });
}

/// Removes the jumps to the very next instruction.
fn drop_idle_jumps(draft: &mut Draft) {
    let mut instructions_after = vec![0; draft.marks as usize];
    let mut count = 0;
    draft.steps.reverse();
    draft.steps.retain(|step| {
        match (step.action, &step.args[..]) {
            (Action::Label(mark), _) => instructions_after[mark.0 as usize] = count,
            (Action::Do(Opcode::Jump), [Arg::Mark(mark)]) if instructions_after[mark.0 as usize] == count => {
                return false;
            }
            _ => count += 1,
        }
        true
    });
    draft.steps.reverse();
}
