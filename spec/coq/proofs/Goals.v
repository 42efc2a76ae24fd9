(** The clauses of a Trans step, with their prefix and their new numbering, say what its goal
    says. *)

From GQ Require Export Cnf.

Section Goals.
  Context {D : Type} (M : structure D) (cx : context) (definitions : table definition).

  Lemma falsifies_guard w p xs : falsifies M w (guard p xs) <-> forall x, In x xs -> relation M p [w x].
  Proof.
    induction xs as [|x xs IH]; [now split; intros _ ? []|]. cbn [guard map]. rewrite falsifies_cons, IH.
    unfold literal_true, atom_true. cbn. split; [intros [] ? [<-|]; auto; tauto|split; auto].
  Qed.

  Lemma finish_sound c : valid M c -> valid M (finish cx c).
  Proof. intros H w [F _]%falsifies_app. revert F. now apply valid_subst. Qed.

  Lemma finish_complete c : (forall d, relation M (dom cx) [d]) -> valid M (finish cx c) -> valid M c.
  Proof.
    intros Hdom H v F. apply (H (fun i => v (nth (N.to_nat i) (renumbering c) 0))), falsifies_app.
    split; [|now apply falsifies_guard]. revert F. apply falsifies_subst. intros x ?. cbn [eval].
    rewrite Nat2N.id, nth_position; [easy|]. unfold renumbering. now rewrite <- in_rev, in_dedup, <- in_rev.
  Qed.

  (** The goal's formula, with the Skolem terms read under [w] and other variables under [v]. *)
  Definition goal_holds (g : goal) (w v : N -> D) : Prop :=
    signed (goal_sign g) (holds M (bind (skolemised g) (map (eval M w) (skolem_terms g)) v) (goal_formula g)).

  Lemma matches_identity xs w v : (forall x, In x xs -> w x = v x) -> matches M w (identity_on xs) v.
  Proof. unfold identity_on. intros H x t ?. crack. reflect. now apply H. Qed.

  Lemma run_sound g plan cs rs : run cx definitions g plan = Some (cs, rs) -> defined_exactly M definitions ->
    (forall w, falsifies M w (prefix g) -> exists v, (forall x, In x (scope g) -> w x = v x) /\ goal_holds g w v) ->
    forall c, In c cs -> valid M c.
  Proof.
    unfold run. intros ? X H c Hc. crack. apply in_map_iff in Hc as (d & <- & ?).
    apply finish_sound. intros w [(v & ? & Hv)%H F]%falsifies_app. revert F.
    eapply (cnf_translates M); eauto. now apply matches_bind, matches_identity.
  Qed.

  Lemma run_complete g plan cs rs w : run cx definitions g plan = Some (cs, rs) ->
    (forall d, relation M (dom cx) [d]) -> (forall c, In c cs -> valid M c) -> Forall (respected M definitions) rs ->
    incl (clause_variables (prefix g)) (scope g) -> incl (flat_map variables (skolem_terms g)) (scope g) ->
    falsifies M w (prefix g) -> goal_holds g w w.
  Proof.
    unfold run. intros ? Hdom V R Hp Hs F. crack. apply NNPP. intros Hn.
    assert (forall u x, same_below (greatest (scope g) + 1) w u -> In x (scope g) -> u x = w x) as Same.
    { intros u x Hu ?%le_greatest. apply Hu. lia. }
    eapply (cnf_translates M) in Heqo as (_ & _ & C). destruct (C R Hn w) as (u & c & Hu & Hc & Fc).
    - intros u ?. rewrite <- (evals_local M u w) by auto. apply matches_bind, matches_identity. auto.
    - apply (finish_complete (prefix g ++ c) Hdom) with u.
      + apply V, in_map_iff. eauto.
      + apply falsifies_app. split; [|now apply Fc]. revert F. apply falsifies_local. auto.
  Qed.
End Goals.

Lemma translate_inverse cx definitions s plan t : translate cx definitions s plan = Some t ->
  exists g, goal_of cx definitions s = Some g /\ run cx definitions g plan = Some (given t, relied_on t) /\
    subject_of t = s /\ descends s (relied_on t) = true /\ forallb in_class (given t) = true.
Proof. unfold translate. intros. crack. eauto 7. Qed.
