//! Who calls whom, and with what.

use super::graph::cycles;
use crate::program::{
    Argument, CallTarget, Callee, EXIT_PROCEDURE, ModuleId, Program, Statement, StatementKind,
    UserCall, Visitor, Walk,
};

/// One way in which one module may be entered from another.
#[derive(Debug, Clone)]
pub struct CallSite {
    pub caller: ModuleId,
    pub callee: Callee,
    pub arguments: Vec<Argument>,
}

#[derive(Debug, Clone, Default)]
pub struct Calls {
    /// In order of caller. A CALL by identifier has a site for each candidate.
    pub sites: Vec<CallSite>,
    called: Vec<bool>,
    reentrant: Vec<bool>,
}

struct Finder<'a> {
    program: &'a Program,
    caller: ModuleId,
    sites: &'a mut Vec<CallSite>,
}

impl Finder<'_> {
    fn add(&mut self, callee: Callee, arguments: &[Argument]) {
        self.sites.push(CallSite {
            caller: self.caller,
            callee,
            arguments: arguments.to_vec(),
        });
    }
}

impl Visitor for Finder<'_> {
    fn statement(&mut self, statement: &Statement) {
        let StatementKind::Call(call) = &statement.kind else {
            return;
        };
        match &call.target {
            CallTarget::Static(callee) => self.add(*callee, &call.arguments),
            CallTarget::Dynamic { candidates, .. } | CallTarget::Pointer { candidates, .. } => {
                candidates
                    .iter()
                    .for_each(|&callee| self.add(callee, &call.arguments));
            }
            CallTarget::Library(EXIT_PROCEDURE) => {
                self.program
                    .exit_procedures()
                    .into_iter()
                    .for_each(|callee| self.add(callee, &[]));
            }
            CallTarget::Library(_) | CallTarget::Missing(_) => {}
        }
    }

    fn user_call(&mut self, call: &UserCall) {
        self.add(
            Callee {
                module: call.function,
                entry: 0,
            },
            &call.arguments,
        );
    }
}

impl Calls {
    pub fn of(program: &Program) -> Self {
        let mut sites = Vec::new();
        for paragraph in &program.paragraphs {
            Walk {
                program,
                visitor: &mut Finder {
                    program,
                    caller: paragraph.module,
                    sites: &mut sites,
                },
            }
            .block(&paragraph.body);
        }
        let count = program.modules.len();
        let (mut callees, mut called, mut reentrant) = (
            vec![Vec::new(); count],
            vec![false; count],
            vec![false; count],
        );
        for site in &sites {
            callees[site.caller.index()].push(site.callee.module.index());
            called[site.callee.module.index()] = true;
        }
        for module in cycles(&callees).into_iter().flatten() {
            reentrant[module] = program.modules[module].recursive;
        }
        // One expression may hold several calls of a function.
        reentrant
            .iter_mut()
            .zip(&program.modules)
            .for_each(|(reentrant, module)| *reentrant |= module.is_function);
        Self {
            sites,
            called,
            reentrant,
        }
    }

    pub fn made_by(&self, caller: ModuleId) -> impl Iterator<Item = &CallSite> {
        let first = self.sites.partition_point(|site| site.caller < caller);
        self.sites[first..]
            .iter()
            .take_while(move |site| site.caller == caller)
    }

    pub fn is_called(&self, module: ModuleId) -> bool {
        self.called[module.index()]
    }

    /// Whether the module may lawfully be entered while it is running.
    pub fn is_reentrant(&self, module: ModuleId) -> bool {
        self.reentrant[module.index()]
    }
}
