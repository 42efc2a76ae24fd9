(** The formula operations of Trans keep the meaning: taking off negations, finding a leading
    existential quantifier, and comparing up to the names of bound variables. *)

From GQ Require Export Truth Trans.

Section Alike.
  Context {D : Type} (M : structure D).

  Lemma strip_holds v f : forall sign s g,
    strip sign f = (s, g) -> signed sign (holds M v f) <-> signed s (holds M v g).
  Proof.
    induction f; cbn [strip]; intros sign s g E; try (now injection E as <- <-).
    rewrite <- (IHf _ _ _ E). destruct sign; cbn; tauto.
  Qed.

  Lemma existential_holds sign f ys s g v : existential sign f = Some (ys, s, g) ->
    signed sign (holds M v f) <-> exists ds, length ds = length ys /\ signed s (holds M (bind ys ds v) g).
  Proof.
    unfold existential. destruct (strip sign f) eqn:E. rewrite (strip_holds _ _ _ _ _ E).
    intros. crack; cbn; [easy|]. split; [|intros (ds & ? & ?) ?; auto].
    intros Hn. apply NNPP. contradict Hn. intros ds ?. apply NNPP. eauto.
  Qed.

  Lemma matches_pair_up xs : forall ys ds env v u, length xs = length ys -> length ds = length xs ->
    matches M v env u -> matches M (bind ys ds v) (pair_up xs ys env) (bind xs ds u).
  Proof.
    induction xs as [|x xs IH]; intros [|y ys] [|d ds] env v u L K H; cbn in *; try lia; auto.
    apply IH; try lia.
    intros z t. unfold update at 1 3, hide. destruct (z =? x); intros; crack; reflect.
    - cbn. unfold update. now rewrite N.eqb_refl.
    - erewrite <- H by eassumption. apply eval_local. intros k ?. unfold update.
      destruct (N.eqb_spec k y); congruence.
  Qed.

  Lemma alike_holds f : forall g env v u,
    alike env f g = true -> matches M v env u -> holds M u f <-> holds M v g.
  Proof.
    induction f as [a|f IH|fs IH|fs IH|f1 f2 IH1 IH2|f1 f2 IH1 IH2|xs f IH|xs f IH] using formula_induction;
      intros [b|g|gs|gs|g1 g2|g1 g2|ys g|ys g] env v u E H; try discriminate E; cbn in *.
    3,4: revert gs E; induction IH as [|f fs Hf _ IH]; intros [|g gs] E; try easy;
      apply andb_prop in E as []; cbn; now rewrite (Hf g env v u), (IH gs).
    3,4: crack; now rewrite (IH1 g1 env v u), (IH2 g2 env v u).
    3,4: apply andb_prop in E as [L E]; reflect; rewrite <- L;
      (apply all_iff || apply some_iff); eauto using matches_pair_up.
    - crack. reflect. erewrite (instantiate_eval M v env u (arguments a) (arguments b)) by eauto.
      now replace (predicate a) with (predicate b).
    - now rewrite (IH g env v u).
  Qed.
End Alike.

Lemma existential_ok sy sign f ys s g : existential sign f = Some (ys, s, g) ->
  forall free, formula_ok sy free f = true -> exists free, formula_ok sy free g = true.
Proof.
  unfold existential. revert sign. induction f; cbn [strip formula_ok]; intros sign; eauto;
    destruct sign; intros; crack; eauto.
Qed.
