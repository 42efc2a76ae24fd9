(** [cnf] is right in both directions: its clauses are true if the formula is, and if the formula
    is false, then so is one of them for some values of the new variables. *)

From GQ Require Export Alike.

Section Cnf.
  Context {D : Type} (M : structure D) (cx : context) (definitions : table definition).

  Definition defined_exactly : Prop := forall p d v, get definitions p = Some d ->
    relation M p (map v (below (parameters d))) <-> holds M v (body d).

  Definition respected (r : direction) : Prop := forall d v, get definitions (snd r) = Some d ->
    signed (fst r) (relation M (snd r) (map v (below (parameters d)))) -> signed (fst r) (holds M v (body d)).

  Definition same_below (n : N) (w u : N -> D) : Prop := forall x, x < n -> u x = w x.

  (** [E] holds of [w], whatever values the variables from [n] on are given. *)
  Definition settled (n : N) w (E : (N -> D) -> Prop) : Prop := forall u, same_below n w u -> E u.

  Lemma same_below_trans n m w u t : n <= m -> same_below n w u -> same_below m u t -> same_below n w t.
  Proof. intros ? H K x ?. rewrite K, H by lia. easy. Qed.

  Lemma same_below_refl n w : same_below n w w.
  Proof. easy. Qed.

  Lemma settled_later n m w u E : settled n w E -> n <= m -> same_below n w u -> settled m u E.
  Proof. intros H ? ? t ?. eapply H, same_below_trans; eauto. Qed.

  Hint Resolve same_below_refl : core.

  (** Under the valuations [E], the translator's clauses say [Q]. *)
  Definition translates (t : translator) (E : (N -> D) -> Prop) (Q : Prop) : Prop :=
    forall next plan out, t next plan = Some out ->
      next <= unused out /\
      (defined_exactly -> Q -> forall w c, E w -> In c (clauses out) -> ~ falsifies M w c) /\
      (Forall respected (relies out) -> ~ Q -> forall w, settled next w E ->
         exists u c, same_below next w u /\ In c (clauses out) /\ settled (unused out) u (fun u => falsifies M u c)).

  Lemma translates_iff t E Q R : translates t E Q -> (Q <-> R) -> translates t E R.
  Proof. intros H K next plan out Ht. rewrite <- K. eauto. Qed.

  Lemma translates_refuse E Q : translates refuse E Q.
  Proof. easy. Qed.

  Lemma translates_true E : translates (give [] []) E True.
  Proof. intros ? ? ? [= <-]. cbn. split; [lia|easy]. Qed.

  Lemma translates_false E : translates (give [[]] []) E False.
  Proof.
    intros ? ? ? [= <-]. cbn. split; [lia|]. split; [easy|]. intros. exists w, []. repeat split; auto. easy.
  Qed.

  Lemma translates_both s t E Q R : translates s E Q -> translates t E R -> translates (both s t) E (Q /\ R).
  Proof.
    unfold both, sequence. intros Hs Ht next plan out ?. crack. cbn.
    apply Hs in Heqo as (L1 & S1 & C1). apply Ht in Heqo0 as (L2 & S2 & C2). split; [lia|]. split.
    - intros ? [] w c ? []%in_app_or; auto.
    - intros []%Forall_app []%not_and_or w Hw.
      + destruct C1 with w as (u & c & ? & ? & ?); auto. exists u, c. eauto 6 using in_or_app, settled_later.
      + destruct C2 with w as (u & c & ? & ? & ?); eauto using settled_later.
        exists u, c. eauto 7 using in_or_app, same_below_trans.
  Qed.

  Lemma translates_either s t E Q R : translates s E Q -> translates t E R -> translates (either s t) E (Q \/ R).
  Proof.
    unfold either, sequence, product. intros Hs Ht next plan out ?. crack. cbn.
    apply Hs in Heqo as (L1 & S1 & C1). apply Ht in Heqo0 as (L2 & S2 & C2). split; [lia|]. split.
    - intros X HQ w ? ? (c & ? & (d & <- & ?)%in_map_iff)%in_flat_map [F G]%falsifies_app.
      destruct HQ; [revert F; apply S1|revert G; apply S2]; auto.
    - intros []%Forall_app []%not_or_and w Hw.
      destruct C1 with w as (u & c & ? & ? & Hc); auto.
      destruct C2 with u as (u' & d & ? & ? & Hd); eauto using settled_later.
      exists u', (c ++ d). split; [eauto using same_below_trans|]. split.
      + apply in_flat_map. eauto using in_map.
      + intros z ?. apply falsifies_app. split; [apply Hc|apply Hd]; eauto using same_below_trans.
  Qed.

  Lemma translates_all {A} (t : A -> translator) E Q l : Forall (fun a => translates (t a) E (Q a)) l ->
    translates (all_of (map t l)) E (fold_right and True (map Q l)).
  Proof. induction 1; [apply translates_true|now apply translates_both]. Qed.

  Lemma translates_any {A} (t : A -> translator) E Q l : Forall (fun a => translates (t a) E (Q a)) l ->
    translates (any_of (map t l)) E (fold_right or False (map Q l)).
  Proof. induction 1; [apply translates_false|now apply translates_either]. Qed.

  Notation matching env v := (fun w => matches M w env v).

  Lemma translates_literal sign p env ts rs v (Q : Prop) :
    let L := signed sign (relation M p (map (eval M v) ts)) in
    (defined_exactly -> Q -> L) -> (Forall respected rs -> L -> Q) ->
    translates (one_literal sign p env ts rs) (matching env v) Q.
  Proof.
    unfold one_literal. intros S C. destruct (instantiate env ts) as [us|] eqn:E; [|easy].
    assert (forall w, matches M w env v -> falsifies M w [signed_atom sign (atom_with p us)] <->
      ~ signed sign (relation M p (map (eval M v) ts))) as K.
    { intros. now rewrite falsifies_one, <- (instantiate_eval M w env v ts us). }
    intros ? ? ? [= <-]. cbn. split; [lia|]. split.
    - intros ? ? w c ? [<-|[]]. rewrite K; tauto.
    - intros ? ? w Hw. eexists w, _. repeat split; auto. intros u ?. apply K; auto.
  Qed.

  Lemma translates_name sign env f q ts v :
    translates (name cx definitions sign env f q ts) (matching env v) (signed sign (holds M v f)).
  Proof.
    intros next plan out. unfold name. destruct (get definitions q) as [d|] eqn:Hd; [|easy].
    destruct (strip true (body d)) as [s core] eqn:Hs. destruct (_ && _) eqn:E; [|easy]. crack. reflect.
    set (u := fun i => nth (N.to_nat i) (map (eval M v) ts) (v 0)).
    assert (map u (below (parameters d)) = map (eval M v) ts) as Hu.
    { replace (parameters d) with (size (map (eval M v) ts)); [apply map_below|].
      unfold size. now rewrite map_length. }
    assert (signed (eqb s sign) (holds M u (body d)) <-> signed sign (holds M v f)) as K.
    { pose proof (strip_holds M u _ _ _ _ Hs) as K.
      assert (holds M u core <-> holds M v f); [|clear - K H2; destruct s, sign; cbn in *; tauto].
      eapply alike_holds; eauto. intros x t. rewrite item_nth. intros.
      symmetry. now apply nth_error_nth, map_nth_error. }
    revert next plan out. apply translates_literal; rewrite <- K, <- Hu.
    - intros X. now apply signed_iff, X.
    - intros R%Forall_inv. now apply R.
  Qed.

  Lemma translates_choose sign env f t v : translates t (matching env v) (signed sign (holds M v f)) ->
    translates (choose cx definitions sign env f t) (matching env v) (signed sign (holds M v f)).
  Proof. intros H next [|[|q ts] plan]; [easy|apply H|apply translates_name]. Qed.

  Lemma translates_new xs env t v Q : (forall env v, translates (t env) (matching env v) (Q v)) ->
    translates (with_new_variables xs env t) (matching env v) (forall ds, length ds = length xs -> Q (bind xs ds v)).
  Proof.
    unfold with_new_variables. intros H next plan out E. pose proof (fun v => H _ v _ _ _ E) as K.
    split; [destruct (K v); lia|]. split.
    - intros X HQ w c ?. eapply K; [assumption| |apply matches_bind; eassumption].
      apply HQ. now rewrite !map_length, range_length.
    - intros R (ds & [L HQ]%imply_to_and)%not_all_ex_not w Hw.
      set (u := fun x => if x <? next then w x else nth (N.to_nat (x - next)) ds (v 0)).
      assert (same_below next w u) by (intros x Hx%N.ltb_lt; unfold u; now rewrite Hx).
      destruct (K (bind xs ds v)) as (_ & _ & C). destruct C with u as (z & c & ? & ?); auto.
      + intros z Hz. replace ds with (map (eval M z) (map Var (range next (length xs)))).
        * eapply matches_bind, Hw, same_below_trans; eauto. lia.
        * rewrite evals_variables, <- L. apply (map_range (v 0)). intros i ?.
          rewrite Hz by (unfold size; lia). unfold u. destruct (N.ltb_spec (next + N.of_nat i) next); f_equal; lia.
      + exists z, c. split; [|easy]. eapply same_below_trans; eauto. lia.
  Qed.

  Theorem cnf_translates f : forall sign env v,
    translates (cnf cx definitions sign env f) (matching env v) (signed sign (holds M v f)).
  Proof.
    induction f as [a|f IH|fs IH|fs IH|f g IH1 IH2|f g IH1 IH2|xs f IH|xs f IH] using formula_induction;
      intros sign env v.
    2: { eapply translates_iff; [apply (IH (negb sign))|]. destruct sign; cbn; tauto. }
    all: refine (translates_choose sign env _ _ v _).
    2,3: assert (Forall (fun f => translates (cnf cx definitions sign env f) (matching env v)
        (signed sign (holds M v f))) fs) as Each by (revert IH; apply Forall_impl; auto); destruct sign;
      (eapply translates_iff; [first [apply translates_all|apply translates_any]; exact Each|]);
      try reflexivity; clear; cbn; induction fs; cbn; tauto.
    - now apply translates_literal.
    - destruct sign; (eapply translates_iff; [first [apply translates_either|apply translates_both]; auto|]);
        cbn; tauto.
    - eapply translates_iff; [apply translates_both; apply translates_either; auto|].
      clear. destruct sign; cbn; destruct (classic (holds M v f)), (classic (holds M v g)); tauto.
    - destruct sign; [|easy]. apply (translates_new xs env _ v (fun v => holds M v f)). apply (IH true).
    - destruct sign; [easy|]. eapply translates_iff.
      + apply (translates_new xs env _ v (fun v => ~ holds M v f)). apply (IH false).
      + cbn. split; [intros H (ds & ? & ?); now apply (H ds)|eauto].
  Qed.
End Cnf.
