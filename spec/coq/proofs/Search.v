(** The searches of the closure check miss nothing: unification keeps every ground unifier, and
    the T-Res search reaches an inference for every instance whose deep atoms have side premises. *)

From GQ Require Export Levels.

Definition solves (g s : N -> term) : Prop := forall x, subst g (s x) = g x.

Lemma assign_complete g s x t : solves g s -> g x = subst g t -> exists s', assign x t s = Some s' /\ solves g s'.
Proof.
  intros S E. unfold assign. destruct (t == Var x) eqn:Same; [eauto|]. destruct (mem _ _) eqn:Occurs.
  - exfalso. apply mem_true in Occurs. destruct t as [y| |f ts]; [|easy|].
    + destruct Occurs as [->|[]]. now rewrite (proj2 (equal_true _ _)) in Same.
    + apply (variable_depth g (atom_with f ts)) in Occurs. rewrite E in Occurs. now apply Nat.nle_succ_diag_l in Occurs.
  - eexists. split; [easy|]. intros y. rewrite <- S. apply subst_subst.
    intros z. unfold update. destruct (N.eqb_spec z x); now subst.
Qed.

Lemma unify_complete g fuel : forall t u s, solves g s -> subst g t = subst g u ->
  exists s', unify fuel t u s = Some s' /\ solves g s'.
Proof.
  induction fuel as [|fuel IH]; intros t u s S;
    rewrite <- (subst_subst g s g S t), <- (subst_subst g s g S u); cbn [unify];
    destruct (subst s t), (subst s u); intros E; try discriminate E; eauto using assign_complete;
    injection E as ->; rewrite N.eqb_refl; eauto.
  apply (fold2_complete _ (subst g) (subst g)); auto.
Qed.

Lemma unify_atoms_complete g a b s : solves g s -> subst_atom g a = subst_atom g b ->
  exists s', unify_atoms a b s = Some s' /\ solves g s'.
Proof.
  intros S [= E ?]. unfold unify_atoms. rewrite E, N.eqb_refl.
  apply (fold2_complete _ (subst g) (subst g)); auto using unify_complete.
Qed.

(** One substitution can do the work of one for each copy. *)
Lemma copies_exist (h : nat -> N -> term) : exists g, forall j x, subst g (copy j x) = h j x.
Proof.
  set (uncopy := fix go j p := match p with xO p => go (S j) p | xI p => h j (Pos.pred_N p) | xH => Var 0 end).
  exists (fun z => match z with Npos p => uncopy 0 p | N0 => Var 0 end). intros j x. cbn [copy subst].
  change j with (0 + j) at 2. generalize 0. induction j; intros n; cbn.
  - now rewrite N.pos_pred_succ, Nat.add_0_r.
  - now rewrite IHj, Nat.add_succ_r.
Qed.

Section TRes.
  Variables (is_covered : clause -> bool) (sides : bag (atom * clause)) (main : clause) (splits : list split).
  Variables (d : nat) (G : N -> term) (h : nat -> N -> term) (Harmless : literal -> Prop).
  Let g := h 0.

  (** Under [s], the side premise gives the ground atom [a]. *)
  Definition supports (s : N -> term) (side : atom * clause) (a : atom) : Prop :=
    In side (under sides [predicate a]) /\ subst_atom s (fst side) = a /\
    (forall u, In u (arguments (fst side)) -> compound u = (d <? depth (subst s u))) /\
    (forall k, In k (snd side) -> Harmless (subst_literal s k)).

  Hypothesis Copies : forall j x, subst G (copy j x) = h j x.
  Hypothesis Flat : flat main = true.
  Hypothesis Supported : forall l, In l (negatives main) -> d < level (subst_literal g l) ->
    exists side, supports (h (S (position l main))) side (subst_atom g (atom_of l)).

  Definition marks_right (marks : list N * list N) : Prop :=
    (forall x, In x (fst marks) -> d < depth (g x)) /\ (forall x, In x (snd marks) -> depth (g x) <= d).

  Definition on_course (p : partial) : Prop :=
    marks_right (top p, low p) /\ solves G (unifier p) /\ forall k, In k (others p) -> Harmless (subst_literal G k).

  Lemma mark_complete t u marks : compound t = false -> compound u = (d <? depth (subst g t)) -> marks_right marks ->
    exists marks', mark t u marks = Some marks' /\ marks_right marks'.
  Proof.
    destruct marks as [top low]. intros F E [T L]. unfold mark. rewrite E.
    destruct t as [x| |]; [|now exists (top, low)|easy].
    cbn [subst fst snd] in *. destruct (Nat.ltb_spec d (depth (g x))), (mem x _) eqn:K.
    1,3: apply mem_true in K; (apply T in K || apply L in K); lia.
    all: eexists; split; [easy|]; split; cbn; auto; intros y [<-|]; auto.
  Qed.

  Lemma branch_complete l p next : branch sides main l p next = true -> on_course p ->
    In l (negatives main) -> d < level (subst_literal g l) -> exists p', next p' = true /\ on_course p'.
  Proof.
    intros B (Marks & Solves & Others) Hl Deep. destruct (Supported l Hl Deep) as (side & K & E & Shape & Rest).
    apply (all_in B) in K. unfold resolve in K. set (j := S (position l main)) in *. apply in_negatives in Hl as [Hl _].
    destruct (fold2_complete mark (subst g) (subst (h j)) marks_right (arguments (atom_of l)) (arguments (fst side))
      (top p, low p)) as ([top low] & M & ?); [now injection E|easy| |].
    { intros t u marks ? ? Same. apply mark_complete; [eauto using flat_term|]. rewrite Same. auto. }
    destruct (unify_atoms_complete G (subst_atom (copy j) (fst side)) (subst_atom (copy 0) (atom_of l)) _ Solves)
      as (s & U & ?).
    { now rewrite !(subst_subst_atom _ _ _ _ (Copies _)). }
    rewrite M, U in K. eexists. split; [exact K|]. split; [easy|]. split; [easy|].
    intros ? [(k & <- & ?)%in_map_iff|]%in_app_or; [|auto]. rewrite (subst_subst_literal _ _ _ _ (Copies j)). auto.
  Qed.

  Lemma top_is_deep p l : on_course p -> has_top p l = true -> d < level (subst_literal g l).
  Proof.
    intros [[T _] _] (x & ?%(variable_depth g) & ?%T)%meets_true. eapply Nat.lt_le_trans; eassumption.
  Qed.

  Definition reached : Prop := exists p, conclusion_covered is_covered main splits p = true /\ on_course p.

  Lemma grow_complete fuel : forall waiting p, grow is_covered sides main splits fuel waiting p = true ->
    on_course p -> incl waiting (negatives main) -> reached.
  Proof.
    induction fuel as [|fuel IH]; intros waiting p H C I; cbn [grow] in H;
      destruct (find _ _) as [l|] eqn:E; try easy; try now exists p.
    apply find_some in E as []. apply branch_complete in H as (p' & H & ?); eauto using top_is_deep.
    apply (IH _ _ H); [easy|]. intros k []%in_minus. auto.
  Qed.

  Lemma seeds_complete l waiting : forall passed, seeds is_covered sides main splits passed waiting = true ->
    (forall x, In x passed -> depth (g x) <= d) -> incl waiting (negatives main) ->
    In l waiting -> d < level (subst_literal g l) -> reached.
  Proof.
    induction waiting as [|k waiting IH]; [easy|]. intros passed [B Rest]%andb_prop Low [Hk I]%incl_cons_inv Hl Deep.
    destruct (le_lt_dec (level (subst_literal g k)) d) as [Shallow|].
    - destruct Hl as [->|]; [lia|]. apply (IH _ Rest); auto.
      intros x [?%(variable_depth g)|]%in_app_or; [eapply Nat.le_trans; eassumption|auto].
    - apply branch_complete in B as (p & ? & ?); eauto using grow_complete. now repeat split.
  Qed.
End TRes.
