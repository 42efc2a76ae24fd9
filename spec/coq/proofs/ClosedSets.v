(** A closed set that the checker accepts extends each finite model of its flat clauses to a model
    of the input clauses in which [dom] holds of everything. *)

From Coq Require Import ClassicalEpsilon.
From GQ Require Export Construction Join.

Lemma pruned_valid {D} (M : structure D) fr c :
  (forall p b ds, fixed fr p = Some b -> signed b (relation M p ds)) -> pruned fr c = true -> valid M c.
Proof. intros H (l & Hl & E%equal_eq)%existsb_exists v F. now apply (F l Hl), H. Qed.

Lemma tautology_valid {D} (M : structure D) c : tautology c = true -> valid M c.
Proof.
  intros (l & [A _]%filter_In & B%mem_true)%existsb_exists v F. apply (F _ B), signed_negb, (F l A).
Qed.

Lemma finite_fixed fr m p b ds : fixed fr p = Some b -> signed b (relation (finite fr m) p ds).
Proof. cbn. unfold true_of. intros ->. now destruct b. Qed.

(** [M] makes the clauses true and [dom] universal, and says of constants what the store says. *)
Definition realises {D} (M : structure D) (fr : frame) (m : store) (cs : list clause) : Prop :=
  (forall c, In c cs -> valid M c) /\ (forall x, relation M (universal fr) [x]) /\
  forall p row, relation M p (map (constant M) row) <-> relation (finite fr m) p row.

Section Retraction.
  Variables (T : atom -> Prop) (dom : N).
  Let inside (t : term) : Prop := T (atom_with dom [t]).
  Hypothesis Constants : forall c, inside (Const c).

  (** A term outside [dom] behaves as element 0. *)
  Definition retract (t : term) : term := if excluded_middle_informative (inside t) then t else Const 0.

  Definition on_terms : structure term := {|
    constant := Const;
    function := fun f ts => App f (map retract ts);
    relation := fun p ts => T (atom_with p (map retract ts)) |}.

  Lemma retract_inside t : inside (retract t).
  Proof. unfold retract. now destruct (excluded_middle_informative _). Qed.

  Lemma retract_fixes t : inside t -> retract t = t.
  Proof. unfold retract. now destruct (excluded_middle_informative _). Qed.

  Lemma retract_eval v t : let g := fun x => retract (v x) in
    shallow t = true -> (compound t = true -> inside (subst g t)) -> retract (eval on_terms v t) = subst g t.
  Proof.
    intros g S%negb_true_iff I. destruct t as [| |f ts]; [easy|apply retract_fixes, Constants|].
    rewrite <- (retract_fixes (subst g _)) by auto. cbn. do 2 f_equal. rewrite map_map. apply map_ext_in.
    intros [] ?%(none_in S); [easy|apply retract_fixes, Constants|easy].
  Qed.

  Definition always (c : clause) : Prop := forall g, ~ forall l, In l c -> untrue T (subst_literal g l).

  Lemma on_terms_valid c : in_class c = true -> always c ->
    (forall t, In t (filter compound (terms c)) -> always (pos (atom_with dom [t]) :: negatives c)) -> valid on_terms c.
  Proof.
    intros Class A Doms v F. set (g := fun x => retract (v x)).
    assert (forall l, In l c -> (forall t, In t (arguments (atom_of l)) -> compound t = true -> inside (subst g t)) ->
      untrue T (subst_literal g l)) as K.
    { intros l Hl I. generalize (F l Hl). unfold literal_true, atom_true, untrue. cbn. rewrite map_map.
      rewrite (map_ext_in _ (subst g)); [easy|]. intros t ?. apply retract_eval; [|auto].
      apply (class_shallow c); [|apply in_terms]; eauto. }
    apply (A g). intros l Hl. apply (K l Hl). intros t Ht C. apply NNPP. intros Out. apply (Doms t) with g.
    - apply filter_In. rewrite in_terms. eauto.
    - intros k [<-|Hk]; [exact Out|]. apply K; [now apply in_negatives in Hk|].
      intros u Hu. now rewrite (flat_term _ k u (class_negatives c Class)).
  Qed.
End Retraction.

Lemma closed_set_inverse fr st cl cs : closed_set fr st cl = Some cs -> exists rank is_covered,
  (forall c, is_covered c = true -> covers fr cs c) /\
  (forall c, In c cs -> in_class c = true /\ free_of_fixed fr c = true) /\
  (forall c, In c (input_clauses_of st) -> input_covered fr is_covered c = true) /\
  (forall c, In c cs -> factors_covered rank is_covered c = true) /\
  (forall c, In c cs -> flat c = true ->
    exists splits, resolvents_covered is_covered (side_premises rank cs) c splits = true).
Proof.
  unfold closed_set. do 3 (destruct (traverse _ _); [|easy]). destruct (accept_splits _ _ _) as [s|] eqn:S; [|easy].
  destruct (_ && _) eqn:E; [|easy]. intros [= <-]. apply andb_prop in E as [[[A B]%andb_prop C]%andb_prop R].
  exists (rank_in (table_of (ranks cl))), (covered fr s). split; [|split; [|split; [|split]]].
  - intros c. eapply covered_covers, accept_splits_cover, kept_cover. exact S.
  - now intros c ?%(all_in A)%andb_prop.
  - exact (all_in B).
  - exact (all_in C).
  - intros ? ([id c] & <- & K%(all_in R))%in_map_iff F%negb_true_iff. cbn [snd] in *. rewrite F in K. eauto.
Qed.

Theorem closed_set_realised fr st cl cs m : closed_set fr st cl = Some cs ->
  (forall c, In c (input_clauses_of st) -> in_class c = true) ->
  (forall c, In c cs -> flat c = true -> valid (finite fr m) c) ->
  (forall x, relation (finite fr m) (universal fr) [x]) ->
  exists M : structure term, realises M fr m (input_clauses_of st).
Proof.
  intros (rank & is_covered & Covered & Class & Inputs & Factors & Resolvents)%closed_set_inverse Input_class Flat Dom.
  set (number := fun t => match t with Const c => c | _ => 0%N end).
  set (Base := fun a => relation (finite fr m) (predicate a) (map number (arguments a))).
  destruct (construction_exists rank fr cs Base) as [T Constructed].
  assert (forall a b, fixed fr (predicate a) = Some b -> signed b (Base a)) as Fixed
    by (intros; now apply finite_fixed).
  assert (forall c, is_covered c = true -> always T c) as Always.
  { intros c ?%Covered g. eapply covered_true; eauto. intros k h Hk F U.
    apply (Flat k Hk F (fun x => number (h x))). intros l Hl. generalize (U l Hl).
    unfold untrue, literal_true, atom_true, Base.
    cbn [subst_literal subst_atom is_positive atom_of predicate arguments].
    rewrite map_map, (map_ext_in _ (eval (finite fr m) (fun x => number (h x)))); [easy|].
    now intros [] ?%(flat_term k l _ F Hl). }
  assert (forall p row, T (atom_with p (map Const row)) <-> relation (finite fr m) p row) as Ground.
  { intros. rewrite (Constructed _). replace (atom_depth _) with 0%nat by (now induction row).
    unfold Base. cbn [Nat.eqb predicate arguments]. now rewrite map_map, map_id. }
  assert (forall c, T (atom_with (universal fr) [Const c])) as Constants by (intros c; apply (Ground _ [c]), Dom).
  exists (on_terms T (universal fr)). split; [|split].
  - intros c Hc. destruct (orb_prop _ _ (Inputs c Hc)) as [[]%orb_prop|[C Doms]%andb_prop].
    + now apply tautology_valid.
    + apply (pruned_valid _ fr); [|easy]. intros. now apply (fixed_meaning rank fr cs Base).
    + apply on_terms_valid; auto. intros t ?. apply Always, (all_in Doms), in_map_iff. eauto.
  - intros x. exact (retract_inside T _ Constants x).
  - intros p row. rewrite <- Ground. cbn. rewrite map_map, (map_ext _ Const); [easy|]. intros. now apply retract_fixes.
Qed.
