% A toy clinic. The weights are made up, and none of this is medical advice.
%
% ?- diagnosis(ann, Illness).       % on record; try the layer `confidence`
% ?- diagnosis(dee, Illness).       % not on record; try the layer `ask`

:- askable reports/2, temperature/2, vaccinated/2.

%#pred diagnosis(P, I) :: '@(P) may have @(I)'.
0.9::diagnosis(P, flu) :- fever(P), reports(P, aches), susceptible(P, flu).
0.6::diagnosis(P, flu) :- fever(P), airway_trouble(P).
0.8::diagnosis(P, cold) :- runny_nose(P), \+ fever(P).
0.7::diagnosis(P, hay_fever) :- runny_nose(P), reports(P, itchy_eyes).
0.7::diagnosis(P, pneumonia) :- high_fever(P), reports(P, cough), reports(P, breathlessness).
0.9::diagnosis(P, measles) :- fever(P), reports(P, rash), susceptible(P, measles).

%#pred advice(P, A) :: 'the advice for @(P) is: @(A)'.
advice(P, see_a_doctor) :- diagnosis(P, Illness), serious(Illness).
0.9::advice(P, rest) :- diagnosis(P, Illness), \+ serious(Illness).

%#pred serious(I) :: '@(I) is serious'.
serious(pneumonia).
serious(measles).

%#pred fever(P) :: '@(P) has a fever'.
fever(P) :- temperature(P, T), T >= 38.
0.5::fever(P) :- temperature(P, T), T >= 37.5, T < 38.

%#pred high_fever(P) :: '@(P) has a high fever'.
high_fever(P) :- temperature(P, T), T >= 39.

%#pred airway_trouble(P) :: '@(P) has irritated airways'.
0.9::airway_trouble(P) :- reports(P, cough).
0.7::airway_trouble(P) :- reports(P, sore_throat).

%#pred runny_nose(P) :: '@(P) has a runny nose'.
0.9::runny_nose(P) :- reports(P, sneezing).

%#pred susceptible(P, I) :: '@(P) can catch @(I)'.
susceptible(P, Illness) :- \+ vaccinated(P, Illness).
0.4::susceptible(P, flu) :- vaccinated(P, flu).

% What is on record.

%#pred temperature(P, T) :: 'the temperature of @(P) is @(T)'.
temperature(ann, 38.6).
temperature(bob, 36.9).
temperature(cy, 39.4).

%#pred reports(P, S) :: '@(P) reports @(S)'.
reports(ann, aches).
reports(ann, cough).
reports(bob, sneezing).
0.6::reports(bob, itchy_eyes).
reports(cy, aches).
reports(cy, cough).
0.8::reports(cy, breathlessness).

%#pred vaccinated(P, I) :: '@(P) is vaccinated against @(I)'.
vaccinated(ann, measles).
vaccinated(cy, flu).

% How the findings read when they are absent.

%#pred not diagnosis(P, I) :: 'nothing shows that @(P) has @(I:illness)'.
%#pred not fever(P) :: '@(P) does not have a fever'.
%#pred not high_fever(P) :: '@(P) does not have a high fever'.
%#pred not airway_trouble(P) :: '@(P) does not have irritated airways'.
%#pred not runny_nose(P) :: '@(P) does not have a runny nose'.
%#pred not reports(P, S) :: '@(P) does not report @(S)'.
%#pred not temperature(P, T) :: 'the record for @(P) does not show @(T:temperature)'.
