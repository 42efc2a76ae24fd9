(** Statement 2: every conclusion is in the class, so of depth at most 1, and within the width
    bound, which is the width of an input clause. *)

From GQ Require Export Soundness.

Lemma shallow_depth t : shallow t = true -> (depth t <= 1)%nat.
Proof.
  destruct t as [| |f ts]; cbn [depth]; auto. intros H%negb_true_iff.
  apply le_n_S, list_max_bound. now intros [] K%(none_in H).
Qed.

Definition widest (st : state) : nat := list_max (map width (input_clauses_of st)).

Lemma record_widest st id sy e : width_bound st = widest st ->
  width_bound (record st id sy e) = widest (record st id sy e) /\ (widest st <= widest (record st id sy e))%nat.
Proof.
  unfold widest, input_clauses_of. destruct st, e; cbn -[list_max];
    rewrite ?map_app, ?list_max_app; lia.
Qed.

Lemma replay_bounded cx final ss : forall st id, replay cx st id ss = inl final -> width_bound st = widest st ->
  (widest st <= widest final)%nat /\ bounded (input_clauses_of final) (flat_map conclusion_of ss).
Proof.
  induction ss as [|s ss IH]; cbn [replay flat_map]; intros st id E W; [now injection E as ->|].
  unfold next_state in E. destruct (apply_rule cx st s) as [[sy e]|]; [|easy].
  destruct (forallb _ _) eqn:A; [|easy]. destruct (record_widest st id sy e W) as [W' ?].
  destruct (IH _ _ E W') as [? B]. split; [lia|].
  intros c [[[_ Class]%andb_prop Width%Nat.leb_le]%(all_in A)%andb_prop|]%in_app_or; [|auto].
  split; [eauto using shallow_depth, class_shallow|]. fold (widest final). lia.
Qed.

Theorem bounds c verdict : check c = Established verdict -> bounded (input_clauses c) (derived_clauses c).
Proof.
  intros (_ & st & Final & _)%accepted_inverse. unfold input_clauses. rewrite Final.
  now apply (replay_bounded _ _ _ _ _ Final).
Qed.
