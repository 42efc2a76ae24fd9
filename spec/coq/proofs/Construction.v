(** The model of a closed set: truth on ground atoms is defined along the order, and every instance
    of a kept clause comes out true. This is the argument under "Why a No is true". *)

From Coq Require Import ClassicalEpsilon FunctionalExtensionality Wf_nat.
From GQ Require Export Covering.

Lemma recursion {A} (R : A -> A -> Prop) (F : (A -> Prop) -> A -> Prop) : well_founded R ->
  (forall T U a, (forall b, R b a -> T b <-> U b) -> F T a -> F U a) -> exists T, forall a, T a <-> F T a.
Proof.
  intros W Local. exists (Fix W (fun _ => Prop) (fun a earlier => F (fun b => exists H, earlier b H) a)).
  intros a. rewrite Fix_eq.
  - split; apply Local; intros b H; (split; [|now intros []]) || (split; [now intros []|]); now exists H.
  - intros x f g E. replace g with f; [easy|]. extensionality y. extensionality H. apply E.
Qed.

Section Construction.
  Variables (rank : N -> N) (fr : frame) (kept : list clause) (Base : atom -> Prop).

  Definition produced (T : atom -> Prop) (a : atom) : Prop :=
    exists c l g, In c kept /\ In l (eligible rank c) /\ subst_atom g (atom_of l) = a /\
      forall k, In k (minus c [l]) -> before rank (subst_atom g (atom_of k)) a /\ untrue T (subst_literal g k).

  Definition constructed (T : atom -> Prop) : Prop := forall a, T a <->
    if atom_depth a =? 0 then Base a
    else match fixed fr (predicate a) with Some b => b = true | None => produced T a end.

  Lemma construction_exists : exists T, constructed T.
  Proof.
    apply (recursion (before rank) (fun T a => if atom_depth a =? 0 then Base a
      else match fixed fr (predicate a) with Some b => b = true | None => produced T a end) (before_wf rank)).
    intros T U a Same. destruct (atom_depth a =? 0), (fixed fr (predicate a)); auto.
    intros (c & l & g & ? & ? & ? & K). exists c, l, g. repeat (split; [easy|]).
    intros k [B F]%K. split; [easy|]. intros V. apply F. revert V. now apply signed_iff, Same.
  Qed.

  Variables (T : atom -> Prop) (is_covered : clause -> bool).
  Hypothesis Constructed : constructed T.
  Hypothesis Base_fixed : forall a b, fixed fr (predicate a) = Some b -> signed b (Base a).
  Hypothesis Covered : forall c, is_covered c = true -> covers fr kept c.
  Hypothesis Class : forall c, In c kept -> in_class c = true /\ free_of_fixed fr c = true.
  Hypothesis Factors : forall c, In c kept -> factors_covered rank is_covered c = true.
  Hypothesis Resolvents : forall c, In c kept -> flat c = true ->
    exists splits, resolvents_covered is_covered (side_premises rank kept) c splits = true.
  Hypothesis Base_true : forall c g, In c kept -> flat c = true ->
    ~ forall l, In l c -> untrue Base (subst_literal g l).

  Lemma fixed_meaning a b : fixed fr (predicate a) = Some b -> signed b (T a).
  Proof.
    intros E. rewrite (signed_iff _ _ _ (Constructed a)), E. destruct (_ =? 0); [auto|now destruct b].
  Qed.

  Lemma deep_produced c l g d : In c kept -> In l c -> deep d (subst_literal g l) ->
    T (subst_atom g (atom_of l)) <-> produced T (subst_atom g (atom_of l)).
  Proof.
    intros [_ Free]%Class Hl%(all_in Free) Deep. rewrite (Constructed _). unfold predicate_of in Hl.
    cbn [subst_atom predicate].
    destruct (fixed _ _); [easy|]. destruct (Nat.eqb_spec (atom_depth (subst_atom g (atom_of l))) 0) as [Z|]; [|easy].
    unfold deep, level in Deep. cbn [subst_literal atom_of] in Deep. lia.
  Qed.

  Definition true_to_depth (d : nat) : Prop := forall c g, In c kept ->
    ~ forall l, In l c -> untrue T (subst_literal g l) /\ level (subst_literal g l) <= d.

  Lemma true_to_depth_0 : true_to_depth 0.
  Proof.
    intros c g Hc F. apply (Base_true c g Hc).
    - apply negb_true_iff, not_true_iff_false.
      intros (t & (l & [_ Z]%F & Ht%(argument_depth g))%in_terms & C)%existsb_exists.
      pose proof (Nat.le_trans _ _ _ Ht Z). now destruct t.
    - intros l [U Z%Nat.le_0_r]%F. intros V. apply U. revert V. apply signed_iff. rewrite (Constructed _).
      unfold level in Z. now rewrite Z.
  Qed.

  Section Step.
    Variable d : nat.
    Notation refutes := (refutes T d).

    (** * Compound clauses *)

    Lemma compound_step n m c g l0 : In c kept -> compound_clause c = true -> refutes n m g c ->
      In l0 c -> deep d (subst_literal g l0) -> forall m', at_most m' (fun l => deep d (subst_literal g l)) c ->
      exists m'' c', m' = S m'' /\ is_covered c' = true /\ refutes 0 m'' g c'.
    Proof.
      intros Hc C (F & _) H0 Deep0 m' Count. destruct (Class c Hc) as [Cl _].
      destruct (class_layered g c Cl C) as [e L]. pose proof (fun l => layered_level g c e l L) as Level.
      assert (e = d) as ->.
      { apply existsb_exists in C as (t & (l & Hl & ?)%in_terms & ?). pose proof (Level l Hl) as A.
        replace (compound_atom (atom_of l)) with true in A by (symmetry; apply existsb_exists; eauto).
        destruct (F l Hl). specialize (Level l0 H0). unfold deep in Deep0. destruct (compound_atom _); lia. }
      assert (forall l, In l c -> deep d (subst_literal g l) -> compound_atom (atom_of l) = true) as Compound.
      { unfold deep. intros l ?%Level. destruct (compound_atom _); [easy|lia]. }
      destruct (last_exists rank (fun l => subst_atom g (atom_of l)) c) as (l & Hl & Last); [now intros ->|].
      assert (deep d (subst_literal g l)) as Deep.
      { unfold deep, level in *. cbn [subst_literal atom_of] in *. destruct (Last l0 H0) as [<-|[|[]]]; lia. }
      assert (In l (eligible rank c)) as El by (eapply last_eligible; eauto).
      destruct (classic (exists k, In k (minus c [l]) /\ subst_atom g (atom_of k) = subst_atom g (atom_of l)))
        as [(k & [Hk Other]%in_minus & Same)|Alone].
      - assert (deep d (subst_literal g k)) as Deep'
          by (unfold deep, level; cbn [subst_literal atom_of]; now rewrite Same).
        assert (In k (minus (eligible rank c) [l])) as K.
        { apply in_minus. split; [|easy]. eapply last_eligible; eauto. cbn beta. now rewrite Same. }
        apply (all_in (all_in (Factors c Hc) l El)) in K.
        destruct (unify_atoms_complete g (atom_of l) (atom_of k) Var) as (s & U & S); try easy. rewrite U in K.
        destruct (at_most_without _ _ _ k Count Hk Deep') as (m'' & -> & ?). eexists m'', _.
        split; [easy|]. split; [exact K|]. apply (refutes_subst _ _ _ _ _ _ _ _ S).
        split; [intros j []%in_minus; auto|]. split; [|easy]. apply at_most_0. intros j [Hj _]%in_minus [Neg ?].
        cbn in Neg. rewrite (compound_positive c j) in Neg; auto. easy.
      - destruct (F l Hl) as [[] _]. cbn. rewrite (compound_positive c l) by auto. cbn.
        apply (deep_produced c l g d); auto. exists c, l, g. repeat (split; [easy|]).
        intros k Hk. pose proof Hk as [Hk' _]%in_minus. split; [|now apply F].
        destruct (Last k Hk'); [destruct Alone; eauto|easy].
    Qed.

    (** * Flat clauses *)

    Definition harmless (l : literal) : Prop := fails T d l /\ ~ hard d l.

    Lemma side_premise_exists a : produced T a -> atom_depth a = S d ->
      exists s side, supports (side_premises rank kept) d harmless s side a.
    Proof.
      intros (c & l & g & Hc & El & <- & Others) Depth. exists g, (atom_of l, minus c [l]).
      destruct (in_eligible _ _ _ El) as [Hl C], (Class c Hc) as [Cl _], (class_layered g c Cl) as [e L].
      { apply existsb_exists in C as (t & ? & ?). apply existsb_exists. exists t. rewrite in_terms. eauto. }
      pose proof (fun l => layered_level g c e l L) as Level.
      assert (e = d) as -> by (specialize (Level l Hl); rewrite C in Level; apply eq_add_S; now rewrite <- Depth).
      split; [|split; [easy|split]]; cbn [fst snd].
      - apply in_bag_by. split; [|easy]. apply in_flat_map. exists c. split; [easy|].
        apply in_map_iff. exists l. now rewrite in_dedup.
      - intros u Hu%(L l u Hl). destruct (compound u), (Nat.ltb_spec d (depth (subst g u))); (easy || lia).
      - intros k Hk. destruct (Others k Hk) as [_ U]. apply in_minus in Hk as [Hk _].
        specialize (Level k Hk). pose proof (compound_positive c k Cl Hk) as Pos. unfold harmless, fails, hard, deep.
        cbn [subst_literal is_positive].
        destruct (compound_atom (atom_of k)); [rewrite Pos by easy|]; intuition (easy || lia).
    Qed.

    (** Harmless literals with some of a false instance's, but not its hard literal [l0]. *)
    Lemma lighter n m g c l0 s G c' : refutes n m g c -> In l0 c -> hard d (subst_literal g l0) ->
      (forall x, subst G (s x) = g x) ->
      (forall k, In k c' -> harmless (subst_literal G k) \/ exists l, k = subst_literal s l /\ In l (minus c [l0])) ->
      exists n', n = S n' /\ refutes n' (length c') G c'.
    Proof.
      intros (F & A & _) H0 Hard E K. destruct (at_most_without _ _ _ _ A H0 Hard) as (n' & -> & A').
      pose proof (fun l => subst_subst_literal G s g l E) as R. exists n'. split; [easy|]. split; [|split].
      - intros k [[]|(l & -> & []%in_minus)]%K; [easy|]. rewrite R. auto.
      - apply (at_most_image (subst_literal s) _ _ _ _ _ A'). intros k [[]|(l & -> & ?)]%K; [easy|]. rewrite R. eauto.
      - intros _. apply at_most_all.
    Qed.

    Lemma inference_step n m c splits G h p : refutes n m (h 0) c -> (forall j x, subst G (copy j x) = h j x) ->
      conclusion_covered is_covered c splits p = true -> on_course d G h harmless p ->
      exists n' m' c' g', n = S n' /\ is_covered c' = true /\ refutes n' m' g' c'.
    Proof.
      unfold conclusion_covered. set (k := filter (has_top p) c). set (rest := filter _ c).
      intros R Copies [[Some_top _]%andb_prop H]%andb_prop Course.
      destruct (negatives k) as [|l0 ?] eqn:E; [easy|].
      assert (In l0 (negatives k)) as [[H0 Top]%filter_In Neg]%in_negatives by (rewrite E; now left).
      assert (hard d (subst_literal (h 0) l0)) as Hard by (split; [easy|eapply top_is_deep; eauto]).
      destruct Course as ([_ Low] & Solves & Others).
      assert (incl rest (minus c [l0])) as Rest.
      { intros l [? No]%filter_In. apply in_minus. split; [easy|]. intros [<-|[]]. now rewrite Top in No. }
      assert (forall tail, (forall l, In l tail -> harmless (subst_literal (h 0) l) \/ In l rest) ->
        is_covered (subst_clause (unifier p) (others p ++ subst_clause (copy 0) (positives k ++ tail))) = true ->
        exists n' m' c' g', n = S n' /\ is_covered c' = true /\ refutes n' m' g' c') as Resolvent.
      { intros tail Tail C.
        destruct (lighter _ _ _ _ _ (copy 0) G (others p ++ subst_clause (copy 0) (positives k ++ tail))
          R H0 Hard (Copies 0)) as (n' & ? & ?); [|eauto 8 using refutes_subst].
        intros ? [|(l & <- & [[[? _]%filter_In Pos]%filter_In|[]%Tail]%in_app_or)%in_map_iff]%in_app_or; eauto.
        - right. exists l. rewrite in_minus. repeat split; auto. intros [<-|[]]. congruence.
        - left. now rewrite (subst_subst_literal _ _ _ _ (Copies 0)). }
      destruct (subset _ _); [apply (Resolvent rest); auto|].
      destruct (find _ _) as [s|] eqn:Found; [|easy].
      apply find_some in Found as [_ [[[_ Flat%negb_true_iff]%andb_prop I%subset_true]%andb_prop C]%andb_prop].
      assert (atom_depth (subst_atom (h 0) (link s)) <= d) as Shallow by (apply flat_depth; auto).
      assert (forall sign, ~ signed sign (T (subst_atom (h 0) (link s))) ->
        harmless (subst_literal (h 0) (signed_atom sign (link s)))) as Link.
      { intros. unfold harmless, fails, hard, deep, level. cbn [subst_literal atom_of]. intuition lia. }
      destruct (classic (T (subst_atom (h 0) (link s)))).
      - destruct (lighter _ _ _ _ _ Var (h 0) (neg (link s) :: rest) R H0 Hard) as (n' & ? & ?); [easy| |eauto 7].
        intros l [<-|]; [left; apply Link; cbn; tauto|right]. exists l. rewrite subst_literal_Var. auto.
      - apply (Resolvent [pos (link s)]); [|easy]. intros l [<-|[]]. auto.
    Qed.

    Lemma flat_step n m c g l0 : In c kept -> flat c = true -> refutes n m g c -> In l0 c ->
      deep d (subst_literal g l0) ->
      exists n' m' c' g', n = S n' /\ is_covered c' = true /\ refutes n' m' g' c'.
    Proof.
      intros Hc Flat R H0 Deep. destruct (Resolvents c Hc Flat) as [splits Seeds].
      assert (exists l, In l (negatives c) /\ deep d (subst_literal g l)) as (seed & Hseed & Deep').
      { apply NNPP. intros None. apply Nat.lt_nge in Deep. apply Deep, (guarded_depth g _ (negatives c)).
        - eauto using flat_atom.
        - destruct (Class c Hc) as [[[I%subset_true _]%andb_prop _]%andb_prop _].
          intros x ?. apply I, in_clause_variables. eauto.
        - intros l ?. apply Nat.nlt_ge. contradict None. eauto. }
      destruct (ClassicalEpsilon.choice (fun l s => In l (negatives c) -> deep d (subst_literal g l) ->
        exists side, supports (side_premises rank kept) d harmless s side (subst_atom g (atom_of l)))) as [pick Pick].
      { intros l. destruct (classic (In l (negatives c) /\ deep d (subst_literal g l))) as [[[Hl Neg]%in_negatives D]|];
          [|exists g; tauto].
        destruct (proj1 R l Hl) as [U B]. unfold untrue in U. cbn in U. rewrite Neg in U. apply NNPP in U.
        destruct (side_premise_exists (subst_atom g (atom_of l))) as [s ?]; [|now apply Nat.le_antisymm|eauto].
        now apply (deep_produced c l g d). }
      set (h := fun j => match j with 0 => g | S j => pick (nth j c l0) end). destruct (copies_exist h) as [G Copies].
      destruct (seeds_complete is_covered (side_premises rank kept) c splits d G h harmless Copies Flat)
        with (l := seed) (waiting := negatives c) (passed := @nil N) as (p & ? & ?); try easy.
      - intros l Hl. cbn [h]. rewrite nth_position by now apply in_negatives in Hl. now apply Pick.
      - eapply (inference_step n m c splits G h); eauto.
    Qed.

    (** * The induction *)

    Hypothesis Below : true_to_depth d.

    Lemma some_deep n m c g : In c kept -> refutes n m g c -> exists l, In l c /\ deep d (subst_literal g l).
    Proof.
      intros Hc R. apply NNPP. intros None. apply (Below c g Hc). intros l Hl. split; [now apply R|].
      apply Nat.nlt_ge. contradict None. eauto.
    Qed.

    Lemma none_without_hard m : forall c g, In c kept -> ~ refutes 0 m g c.
    Proof.
      induction m as [m IH] using lt_wf_ind. intros c g Hc R. destruct (some_deep _ _ _ _ Hc R) as (l & Hl & Deep).
      destruct (flat c) eqn:F; [now destruct (flat_step _ _ _ _ _ Hc F R Hl Deep) as (? & ? & ? & ? & ? & _)|].
      apply negb_false_iff in F.
      destruct (compound_step _ _ _ _ _ Hc F R Hl Deep m) as (m' & c' & -> & C%Covered & R'); [now apply R|].
      destruct (covered_refuted T d fr kept fixed_meaning _ _ _ C _ R') as (k & h & ? & ?). eapply (IH m'); eauto.
    Qed.

    Lemma none_refuted n : forall m c g, In c kept -> ~ refutes n m g c.
    Proof.
      induction n as [n IH] using lt_wf_ind. intros m c g Hc R. destruct (some_deep _ _ _ _ Hc R) as (l & Hl & Deep).
      destruct (flat c) eqn:F.
      - destruct (flat_step _ _ _ _ _ Hc F R Hl Deep) as (n' & m' & c' & g' & -> & C%Covered & R').
        destruct (covered_refuted T d fr kept fixed_meaning _ _ _ C _ R') as (k & h & ? & ?). eapply (IH n'); eauto.
      - apply negb_false_iff in F.
        destruct (compound_step _ _ _ _ _ Hc F R Hl Deep _ (at_most_all _ c)) as (m' & c' & _ & C%Covered & R').
        destruct (covered_refuted T d fr kept fixed_meaning _ _ _ C _ R') as (k & h & ? & ?).
        eapply none_without_hard; eauto.
    Qed.

    Lemma covered_true_to_next c g : covers fr kept c -> ~ forall l, In l c -> fails T d (subst_literal g l).
    Proof.
      intros C F. destruct (covered_refuted T d fr kept fixed_meaning (length c) (length c) c C g) as (k & h & ? & ?).
      - split; auto using at_most_all.
      - eapply none_refuted; eauto.
    Qed.
  End Step.

  Theorem covered_true c g : covers fr kept c -> ~ forall l, In l c -> untrue T (subst_literal g l).
  Proof.
    assert (forall d, true_to_depth d) as All.
    { induction d; [exact true_to_depth_0|]. intros k h ?. now apply covered_true_to_next, by_keeping. }
    intros C F. apply (covered_true_to_next _ (All (list_max (map (fun l => level (subst_literal g l)) c))) c g C).
    intros l Hl. split; [auto|]. now apply le_S, (le_list_max (fun l => level (subst_literal g l))).
  Qed.
End Construction.
