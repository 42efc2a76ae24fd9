(** The depth of the literals in an instance of a clause, and a total, well-founded order on atoms
    that goes by depth, then by function symbol, then by rank. *)

From Coq Require Import Cantor Wf_nat.
From GQ Require Export Truth Closure.
Open Scope nat_scope.

Definition atom_depth (a : atom) : nat := list_max (map depth (arguments a)).
Definition level (l : literal) : nat := atom_depth (atom_of l).

Lemma argument_depth g a t : In t (arguments a) -> depth (subst g t) <= atom_depth (subst_atom g a).
Proof. intros. now apply le_list_max, in_map. Qed.

Lemma depth_bound g a n : (forall t, In t (arguments a) -> depth (subst g t) <= n) -> atom_depth (subst_atom g a) <= n.
Proof. intros H. apply list_max_bound. intros ? (t & <- & ?)%in_map_iff. auto. Qed.

Lemma variable_in_term g x t : In x (variables t) -> depth (g x) <= depth (subst g t).
Proof.
  induction t using term_induction; cbn [variables subst depth]; [now intros [->|[]]|easy|].
  intros (t & Ht & ?%H)%in_flat_map; [|easy]. pose proof (argument_depth g (atom_with f ts) t Ht) as K.
  unfold atom_depth in K. cbn [subst_atom arguments] in K. lia.
Qed.

Lemma variable_depth g a x : In x (atom_variables a) -> depth (g x) <= atom_depth (subst_atom g a).
Proof. intros (t & ?%(argument_depth g) & ?%(variable_in_term g))%in_flat_map. lia. Qed.

Lemma flat_depth g a n : compound_atom a = false ->
  (forall x, In x (atom_variables a) -> depth (g x) <= n) -> atom_depth (subst_atom g a) <= n.
Proof.
  intros F H. apply depth_bound. intros t Ht. pose proof (none_in F t Ht). destruct t; cbn; [|lia|easy].
  apply H, in_flat_map. exists (Var x). cbn. auto.
Qed.

Lemma flat_atom c l : flat c = true -> In l c -> compound_atom (atom_of l) = false.
Proof.
  intros F ?. apply not_true_iff_false. intros (t & ? & C)%existsb_exists. now erewrite flat_term in C by eauto.
Qed.

(** A flat atom is no deeper than the deepest of some literals that hold its variables. *)
Lemma guarded_depth g a c n : compound_atom a = false -> incl (atom_variables a) (clause_variables c) ->
  (forall l, In l c -> level (subst_literal g l) <= n) -> atom_depth (subst_atom g a) <= n.
Proof.
  intros F I H. apply flat_depth; [easy|].
  intros x (l & ?%H & ?%(variable_depth g))%I%in_clause_variables. eapply Nat.le_trans; eassumption.
Qed.

(** In an instance of a compound clause, the compound terms are exactly the deepest. *)
Definition layered (g : N -> term) (c : clause) (d : nat) : Prop :=
  forall l t, In l c -> In t (arguments (atom_of l)) ->
  if compound t then depth (subst g t) = S d else depth (subst g t) <= d.

Lemma class_layered g c : in_class c = true -> compound_clause c = true -> exists d, layered g c d.
Proof.
  intros [_ H]%andb_prop (u & Hu & C)%existsb_exists.
  destruct (find _ _) as [first|] eqn:E; [|now rewrite (find_none _ _ E) in C].
  apply andb_prop in H as [[_ [Same All%subset_true]%andb_prop]%andb_prop _].
  exists (atom_depth (subst_atom g (atom_with 0 (inner first)))). intros l t ? ?.
  assert (In t (terms c)) as K%(all_in Same) by (apply in_terms; eauto).
  destruct t as [x| |f ts]; [|apply Nat.le_0_l|now apply equal_eq in K as <-].
  apply (argument_depth g _ (Var x)), All, in_map, in_clause_variables. exists l. split; [easy|].
  apply in_flat_map. exists (Var x). cbn. auto.
Qed.

Lemma layered_level g c d l : layered g c d -> In l c ->
  if compound_atom (atom_of l) then level (subst_literal g l) = S d else level (subst_literal g l) <= d.
Proof.
  intros L Hl. pose proof (fun t => L l t Hl) as H. destruct (compound_atom _) eqn:C.
  - apply Nat.le_antisymm.
    + apply depth_bound. intros t ?%H. destruct (compound t); lia.
    + apply existsb_exists in C as (t & Ht & C). specialize (H t Ht). rewrite C in H.
      rewrite <- H. now apply argument_depth.
  - apply depth_bound. intros t Ht. specialize (H t Ht). now rewrite (none_in C) in H.
Qed.

Lemma compound_positive c l : in_class c = true -> In l c -> compound_atom (atom_of l) = true -> is_positive l = true.
Proof.
  intros F%class_negatives ? C. destruct (is_positive l) eqn:?; [easy|].
  rewrite (flat_atom _ l F) in C; [easy|now apply in_negatives].
Qed.

(** * The order *)

Definition top_symbol (a : atom) : N :=
  greatest (heads (atom_with 0 (filter (fun t => depth t =? atom_depth a) (arguments a)))).

Lemma top_symbol_instance g c d l : layered g c d -> In l c -> compound_atom (atom_of l) = true ->
  top_symbol (subst_atom g (atom_of l)) = greatest (heads (atom_of l)).
Proof.
  intros L Hl C. pose proof (layered_level _ _ _ _ L Hl) as E. rewrite C in E.
  unfold top_symbol. replace (atom_depth _) with (S d) by now symmetry. f_equal.
  generalize (fun t => L l t Hl). unfold heads. cbn [subst_atom arguments]. clear.
  induction (arguments (atom_of l)) as [|t ts IH]; [easy|]. intros H. cbn [map filter flat_map].
  rewrite <- IH by (intros; apply H; now right). specialize (H t (or_introl eq_refl)).
  destruct (Nat.eqb_spec (depth (subst g t)) (S d)), t; cbn [compound] in H; (reflexivity || lia).
Qed.

Fixpoint code (t : term) : nat :=
  match t with
  | Var x => to_nat (0, N.to_nat x)
  | Const c => to_nat (1, N.to_nat c)
  | App f ts => to_nat (2 + N.to_nat f, fold_right (fun n rest => S (to_nat (n, rest))) 0 (map code ts))
  end.

Lemma pairs_injective a b c d : to_nat (a, b) = to_nat (c, d) -> a = c /\ b = d.
Proof. intros E%(f_equal of_nat). rewrite !cancel_of_to in E. now injection E. Qed.

Lemma code_injective t : forall u, code t = code u -> t = u.
Proof.
  induction t as [| |f ts IH] using term_induction; intros [| |g us]; cbn [code];
    intros [A B]%pairs_injective; try lia; f_equal; try lia.
  revert us B. induction ts as [|t ts Rest]; intros [|u us]; cbn [map fold_right]; try easy.
  intros []%eq_add_S%pairs_injective. f_equal; auto with datatypes.
Qed.

Definition first_by {A} (f : A -> nat) (R : A -> A -> Prop) (a b : A) : Prop := f a < f b \/ f a = f b /\ R a b.

Lemma first_by_wf {A} (f : A -> nat) R : well_founded R -> well_founded (first_by f R).
Proof.
  intros W a. remember (f a) as n eqn:E. revert a E. induction n as [n IH] using lt_wf_ind.
  induction a as [a Inner] using (well_founded_ind W). intros ->. constructor. intros b [|[]]; eauto.
Qed.

Section Order.
  Variable rank : N -> N.
  Let number (a : atom) := code (App (predicate a) (arguments a)).

  Definition before : atom -> atom -> Prop :=
    first_by atom_depth (first_by (fun a => N.to_nat (top_symbol a))
      (first_by (fun a => N.to_nat (rank (predicate a))) (ltof _ number))).

  Lemma before_wf : well_founded before.
  Proof. repeat apply first_by_wf. apply well_founded_ltof. Qed.

  Lemma before_total a b : before a b \/ a = b \/ before b a.
  Proof.
    destruct (Nat.eq_dec (number a) (number b)) as [E%code_injective|].
    - right. left. destruct a, b. now injection E as -> ->.
    - enough (before a b \/ before b a) by tauto. unfold before, first_by, ltof. lia.
  Qed.

  Lemma before_trans a b c : before a b -> before b c -> before a c.
  Proof. unfold before, first_by, ltof. lia. Qed.

  Lemma last_exists {A} (f : A -> atom) (l : list A) : l <> [] ->
    exists a, In a l /\ forall b, In b l -> f b = f a \/ before (f b) (f a).
  Proof.
    induction l as [|x [|y l] IH]; [easy|exists x; cbn; intuition congruence|]. intros _.
    destruct IH as (a & ? & Last); [easy|]. destruct (before_total (f x) (f a)) as [|[|Later]].
    1,2: exists a; split; [now right|]; intros b [<-|]; auto.
    exists x. split; [now left|]. intros b [<-|[->|]%Last]; eauto using before_trans.
  Qed.

  Lemma in_eligible c l : In l (eligible rank c) -> In l c /\ compound_atom (atom_of l) = true.
  Proof. now intros [?%filter_In _]%filter_In. Qed.

  (** A literal whose instance is last is eligible. *)
  Lemma last_eligible g c d l : layered g c d -> In l c -> compound_atom (atom_of l) = true ->
    let ground := fun k => subst_atom g (atom_of k) in
    (forall k, In k c -> ground k = ground l \/ before (ground k) (ground l)) -> In l (eligible rank c).
  Proof.
    intros L Hl Cl ground Last. apply filter_In. split; [now apply filter_In|].
    apply negb_true_iff, not_true_iff_false. intros (k & [Hk Ck]%filter_In & Key)%existsb_exists.
    pose proof (layered_level _ _ _ _ L Hl) as Dl. pose proof (layered_level _ _ _ _ L Hk) as Dk.
    rewrite Cl in Dl. rewrite Ck in Dk. unfold key_below in Key.
    rewrite <- (top_symbol_instance g c d l), <- (top_symbol_instance g c d k) in Key by easy.
    assert (before (ground l) (ground k)) as B.
    { right. split; [exact (eq_trans Dl (eq_sym Dk))|]. unfold first_by, ground. cbn [subst_atom predicate].
      destruct (N.compare_spec (top_symbol (subst_atom g (atom_of l))) (top_symbol (subst_atom g (atom_of k))));
        [apply N.ltb_lt in Key| |easy]; lia. }
    assert (before (ground l) (ground l)) as Loop
      by (destruct (Last k Hk) as [E|]; [now rewrite E in B|eauto using before_trans]).
    unfold before, first_by, ltof in Loop. lia.
  Qed.
End Order.
