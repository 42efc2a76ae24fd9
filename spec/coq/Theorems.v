(** The three theorems. Statements.v says what they mean; [check] is what Extract.v extracts. *)

From GQ Require Import Statements Certificate Check.
From GQ Require Soundness Bounds Countermodels.

Theorem yes_is_entailed : forall c verdict,
  check c = Established verdict -> entailed (problem_of c) verdict.
Proof. exact Soundness.soundness. Qed.

Theorem clauses_are_bounded : forall c verdict,
  check c = Established verdict -> bounded (input_clauses c) (derived_clauses c).
Proof. exact Bounds.bounds. Qed.

Theorem no_has_a_countermodel : forall c verdict,
  check c = Established verdict -> countermodels_exist (problem_of c) verdict.
Proof. exact Countermodels.countermodels. Qed.
