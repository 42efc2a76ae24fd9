(** Covered clauses, and the measure of a false instance: if a covered clause has a false instance,
    then a kept clause has one that is no heavier. *)

From GQ Require Export Search.

Section Covers.
  Variables (fr : frame) (kept : list clause).

  Inductive covers : clause -> Prop :=
  | by_tautology c : tautology c = true -> covers c
  | by_pruning c : pruned fr c = true -> covers c
  | by_keeping c : In c kept -> covers c
  | by_subsumption d s c : covers d ->
      NoDup (subst_clause s (dedup d)) -> incl (subst_clause s (dedup d)) c -> covers c
  | by_separation s : guarded_link s = true ->
      covers (remainder s) -> covers (pos (link s) :: part s) -> covers (whole s).

  Definition all_cover (s : subsumers) : Prop := forall key d, In d (under s key) -> exists c, d = dedup c /\ covers c.

  Lemma add_subsumer_covers s c : all_cover s -> covers c -> all_cover (add_subsumer s c).
  Proof. intros H ? key d [[= _ <-]|]%in_file; eauto. Qed.

  Lemma kept_cover : all_cover (fold_left add_subsumer kept no_trie).
  Proof.
    assert (all_cover no_trie) as H by now intros key d []%(in_bag_by features []).
    revert H. generalize (@no_trie (N * list clause)), by_keeping. generalize kept at 1 2.
    induction kept0; cbn [fold_left]; auto 7 using add_subsumer_covers with datatypes.
  Qed.

  Lemma covered_covers s c : all_cover s -> covered fr s c = true -> covers c.
  Proof.
    intros H [[]%orb_prop|(key & ? & (d & -> & ?)%H & S)%exists_within_true]%orb_prop;
      [now apply by_tautology|now apply by_pruning|].
    unfold subsumes in S. crack. reflect. eauto using by_subsumption, distinct_NoDup.
  Qed.

  Lemma accept_splits_cover splits : forall s s', accept_splits fr s splits = Some s' -> all_cover s -> all_cover s'.
  Proof.
    induction splits; cbn [accept_splits]; intros; crack; [easy|].
    eauto 7 using add_subsumer_covers, by_separation, covered_covers.
  Qed.
End Covers.

(** * Counting literals *)

Definition at_most (n : nat) (Q : literal -> Prop) (c : clause) : Prop :=
  exists ls, length ls <= n /\ forall l, In l c -> Q l -> In l ls.

Lemma at_most_all Q c : at_most (length c) Q c.
Proof. now exists c. Qed.

Lemma at_most_0 Q c : at_most 0 Q c <-> forall l, In l c -> ~ Q l.
Proof. split; [intros ([|] & ? & H); [exact H|easy]|now exists []]. Qed.

Lemma at_most_image f n (Q R : literal -> Prop) c c' : at_most n Q c ->
  (forall k, In k c' -> R k -> exists l, k = f l /\ In l c /\ Q l) -> at_most n R c'.
Proof.
  intros (ls & ? & H) K. exists (map f ls). rewrite map_length. split; [easy|].
  intros k Hk (l & -> & ? & ?)%(K k Hk). auto using in_map.
Qed.

Lemma at_most_without n (Q : literal -> Prop) c l : at_most n Q c -> In l c -> Q l ->
  exists n', n = S n' /\ at_most n' Q (minus c [l]).
Proof.
  intros (ls & ? & H) ? ?. pose proof (remove_length_lt decide ls l (H l ltac:(easy) ltac:(easy))).
  exists (pred n). split; [lia|]. exists (remove decide l ls). split; [lia|].
  intros k [? Hk]%in_minus ?. apply in_in_remove; [cbn in Hk; intuition|auto].
Qed.

Lemma at_most_preimage f n (Q R : literal -> Prop) c d : at_most n Q c ->
  NoDup (map f (dedup d)) -> incl (map f (dedup d)) c -> (forall l, R l -> Q (f l)) -> at_most n R d.
Proof.
  intros (ls & ? & H) U I K. set (found := filter (fun l => mem (f l) ls) (dedup d)). exists found. split.
  - rewrite <- (map_length f). etransitivity; [apply NoDup_incl_length|eassumption].
    + unfold found. clear - U. induction (dedup d) as [|l r IH]; [constructor|]. cbn in *.
      apply NoDup_cons_iff in U as [New U]. destruct (mem _ _); [constructor|]; auto.
      contradict New. revert New. apply incl_map, incl_filter.
    + now intros ? (l & <- & [_ ?%mem_true]%filter_In)%in_map_iff.
  - intros l ?%in_dedup ?. apply filter_In. split; [easy|]. apply mem_true. auto using in_map.
Qed.

(** * False instances *)

Section Weight.
  Variables (T : atom -> Prop) (d : nat).

  Definition untrue (l : literal) : Prop := ~ signed (is_positive l) (T (atom_of l)).
  Definition deep (l : literal) : Prop := d < level l.
  Definition hard (l : literal) : Prop := is_positive l = false /\ deep l.
  Definition fails (l : literal) : Prop := untrue l /\ level l <= S d.

  (** The instance is false and of depth at most [d + 1]. At that depth it has at most [n] negative
      literals, and if [n] is 0, at most [m] literals. *)
  Definition refutes (n m : nat) (g : N -> term) (c : clause) : Prop :=
    (forall l, In l c -> fails (subst_literal g l)) /\
    at_most n (fun l => hard (subst_literal g l)) c /\
    (n = 0 -> at_most m (fun l => deep (subst_literal g l)) c).

  Lemma refutes_subst n m g s h c : (forall x, subst g (s x) = h x) -> refutes n m h c ->
    refutes n m g (subst_clause s c).
  Proof.
    intros E (F & A & B). pose proof (fun l => subst_subst_literal g s h l E) as K. split; [|split].
    - intros ? (l & <- & ?)%in_map_iff. rewrite K. auto.
    - apply (at_most_image (subst_literal s) _ _ _ _ _ A). intros ? (l & <- & ?)%in_map_iff. rewrite K. eauto.
    - intros Z. apply (at_most_image (subst_literal s) _ _ _ _ _ (B Z)). intros ? (l & <- & ?)%in_map_iff.
      rewrite K. eauto.
  Qed.

  Lemma refutes_subsumer n m g s c c' : NoDup (subst_clause s (dedup c')) -> incl (subst_clause s (dedup c')) c ->
    refutes n m g c -> refutes n m (fun x => subst g (s x)) c'.
  Proof.
    intros U I (F & A & B). pose proof (fun l => subst_subst_literal g s _ l (fun x => eq_refl)) as K. split; [|split].
    - intros l ?. rewrite <- K. now apply F, I, in_map, in_dedup.
    - apply (at_most_preimage _ _ _ _ _ _ A U I). intros l. now rewrite K.
    - intros Z. apply (at_most_preimage _ _ _ _ _ _ (B Z) U I). intros l. now rewrite K.
  Qed.

  (** A literal may join some literals of a false instance if it is not deep, or if a hard literal
      pays for it: one that is left out, should the new one be hard too. *)
  Lemma refutes_with n m g c new c' : refutes n m g c -> incl c' c -> fails (subst_literal g new) ->
    (deep (subst_literal g new) ->
       exists l, In l c /\ hard (subst_literal g l) /\ (is_positive new = false -> ~ In l c')) ->
    refutes n m g (new :: c').
  Proof.
    intros (F & A & B) I Fails Paid. split; [intros l [<-|]; auto|]. split.
    - destruct (classic (hard (subst_literal g new))) as [[S (l & ? & ? & Out)%Paid]|].
      + apply (at_most_image (fun k => if decide k l then new else k) _ _ _ _ _ A).
        intros k [<-|] ?; [exists l; now destruct (decide l l)|exists k].
        destruct (decide k l) as [->|]; [now destruct Out|auto].
      + apply (at_most_image id _ _ _ _ _ A). intros k [<-|] ?; [easy|exists k; auto].
    - intros ->. apply (at_most_image id _ _ _ _ _ (B eq_refl)). intros k [<-|] Deep; [|exists k; auto].
      destruct (Paid Deep) as (l & ? & ? & _). now destruct (proj1 (at_most_0 _ _) A l).
  Qed.

  Lemma refutes_split n m g s : guarded_link s = true -> refutes n m g (whole s) ->
    refutes n m g (remainder s) \/ refutes n m g (pos (link s) :: part s).
  Proof.
    intros [[Flat%negb_true_iff Part%subset_true]%andb_prop Guard%subset_true]%andb_prop R.
    pose proof (fun n => guarded_depth g _ _ n Flat Guard) as Depth. set (a := subst_atom g (link s)) in *.
    assert (atom_depth a <= S d) by (apply Depth; intros l []%in_negatives; apply R; auto).
    assert (d < atom_depth a -> exists l, In l (part s) /\ hard (subst_literal g l)) as Payer.
    { intros Deep. apply NNPP. intros None. apply Nat.lt_nge in Deep. apply Deep, Depth.
      intros l []%in_negatives. apply Nat.nlt_ge. contradict None. now exists l. }
    destruct (classic (T a)); [left|right]; apply (refutes_with _ _ _ _ _ _ R); try easy.
    - now intros l []%in_minus.
    - intros Deep. destruct (Payer Deep) as (l & ? & ?). exists l. rewrite in_minus. split; [auto|tauto].
    - intros Deep. destruct (Payer Deep) as (l & ? & ?). exists l. split; [auto|easy].
  Qed.

  Variables (fr : frame) (kept : list clause).
  Hypothesis Fixed : forall a b, fixed fr (predicate a) = Some b -> signed b (T a).

  Theorem covered_refuted n m c : covers fr kept c ->
    forall g, refutes n m g c -> exists k h, In k kept /\ refutes n m h k.
  Proof.
    induction 1 as [c H|c H|c| |s]; intros g R; eauto using refutes_subsumer.
    - apply existsb_exists in H as (l & [A _]%filter_In & B%mem_true). apply R in A as [A _], B as [B _].
      now destruct B; apply signed_negb.
    - apply existsb_exists in H as (l & A & E%equal_eq). apply R in A as [[] _]. now apply Fixed.
    - apply refutes_split in R as []; eauto.
  Qed.
End Weight.
