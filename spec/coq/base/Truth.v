(** The truth of literals and clauses, and how it goes with substitution. From here on the logic
    is classical. *)

From Coq Require Export Classical.
From GQ Require Export Syntax.

Definition signed (sign : bool) (Q : Prop) : Prop := if sign then Q else ~ Q.

Lemma signed_negb s Q : signed (negb s) Q <-> ~ signed s Q.
Proof. destruct s; cbn; tauto. Qed.

Lemma signed_iff s Q R : (Q <-> R) -> signed s Q <-> signed s R.
Proof. destruct s; cbn; tauto. Qed.

Lemma all_iff {A} (G Q R : A -> Prop) :
  (forall a, G a -> Q a <-> R a) -> (forall a, G a -> Q a) <-> (forall a, G a -> R a).
Proof. firstorder. Qed.

Lemma some_iff {A} (G Q R : A -> Prop) :
  (forall a, G a -> Q a <-> R a) -> (exists a, G a /\ Q a) <-> (exists a, G a /\ R a).
Proof. firstorder. Qed.

Section Truth.
  Context {D : Type} (M : structure D).

  Definition atom_true v (a : atom) : Prop := relation M (predicate a) (map (eval M v) (arguments a)).
  Definition literal_true v (l : literal) : Prop := signed (is_positive l) (atom_true v (atom_of l)).
  Definition falsifies v (c : clause) : Prop := forall l, In l c -> ~ literal_true v l.
  Definition valid (c : clause) : Prop := forall v, ~ falsifies v c.

  Lemma falsifies_app v c d : falsifies v (c ++ d) <-> falsifies v c /\ falsifies v d.
  Proof. unfold falsifies. setoid_rewrite in_app_iff. firstorder. Qed.

  Lemma falsifies_cons v l c : falsifies v (l :: c) <-> ~ literal_true v l /\ falsifies v c.
  Proof. unfold falsifies. cbn. firstorder congruence. Qed.

  Lemma falsifies_one v l : falsifies v [l] <-> ~ literal_true v l.
  Proof. rewrite falsifies_cons. firstorder. Qed.

  Lemma falsifies_incl v c d : incl c d -> falsifies v d -> falsifies v c.
  Proof. firstorder. Qed.

  Lemma eval_subst w s v t :
    (forall x, In x (variables t) -> eval M w (s x) = v x) -> eval M w (subst s t) = eval M v t.
  Proof.
    induction t using term_induction; cbn; intros E; auto.
    f_equal. rewrite map_map. apply map_ext_in. intros. apply H; auto.
    intros. apply E, in_flat_map. eauto.
  Qed.

  Lemma evals_subst w s v ts : (forall x, In x (flat_map variables ts) -> eval M w (s x) = v x) ->
    map (eval M w) (map (subst s) ts) = map (eval M v) ts.
  Proof.
    intros E. rewrite map_map. apply map_ext_in. intros. apply eval_subst.
    intros. apply E, in_flat_map. eauto.
  Qed.

  Lemma falsifies_subst w s v c : (forall x, In x (clause_variables c) -> eval M w (s x) = v x) ->
    falsifies w (subst_clause s c) <-> falsifies v c.
  Proof.
    induction c as [|l c IH]; cbn [subst_clause map]; intros E; [firstorder|].
    rewrite !falsifies_cons, IH by (intros; apply E, in_or_app; auto).
    unfold literal_true, atom_true. cbn. rewrite (evals_subst w s v); [easy|].
    intros. apply E, in_or_app. auto.
  Qed.

  Lemma valid_subst s c : valid c -> valid (subst_clause s c).
  Proof. intros H w F. apply (H (fun x => eval M w (s x))). revert F. now apply falsifies_subst. Qed.

  Lemma eval_local w v t : (forall x, In x (variables t) -> w x = v x) -> eval M w t = eval M v t.
  Proof.
    induction t using term_induction; cbn; intros E; auto.
    f_equal. apply map_ext_in. intros. apply H; auto. intros. apply E, in_flat_map. eauto.
  Qed.

  Lemma evals_local w v ts : (forall x, In x (flat_map variables ts) -> w x = v x) ->
    map (eval M w) ts = map (eval M v) ts.
  Proof. intros E. apply map_ext_in. intros. apply eval_local. intros. apply E, in_flat_map. eauto. Qed.

  Lemma falsifies_local w v c :
    (forall x, In x (clause_variables c) -> w x = v x) -> falsifies v c -> falsifies w c.
  Proof.
    intros E F l ?. unfold literal_true, atom_true. rewrite (evals_local w v); [now apply F|].
    intros. apply E, in_clause_variables. eauto.
  Qed.

  Lemma evals_variables v xs : map (eval M v) (map Var xs) = map v xs.
  Proof. apply map_map. Qed.

  (** Under [w], the environment's terms have the values that [v] gives its variables. *)
  Definition matches w (env : environment) (v : N -> D) : Prop :=
    forall x t, env x = Some t -> eval M w t = v x.

  Lemma instantiate_eval w env v ts us :
    matches w env v -> instantiate env ts = Some us -> map (eval M w) us = map (eval M v) ts.
  Proof.
    unfold instantiate, total. intros H ?. crack. apply evals_subst. intros x Hx%(all_in Heqb).
    destruct (env x) eqn:E; [now apply H|easy].
  Qed.

  Lemma matches_bind w xs : forall ts env v,
    matches w env v -> matches w (bind xs (map Some ts) env) (bind xs (map (eval M w) ts) v).
  Proof.
    induction xs; intros [|t ts]; cbn; auto. intros. apply IHxs.
    intros x u. unfold update. destruct (x =? a); [congruence|auto].
  Qed.
End Truth.
