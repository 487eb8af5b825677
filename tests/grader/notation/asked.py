"""The questions that the sentences of these tests answer."""

from grader.notation import Sought


def lines(block):
    return [line.strip(" ").replace("⏎", "\n") for line in block.strip().split("\n")]


def question(text, *labels):
    return text, {f"option-{letter}": label for letter, label in zip("abcd", labels, strict=False)}


GLASS = question("Quel récipient est le plus fidèle ?", "le bécher", "l'éprouvette", "la fiole")
ESTIMATOR = question(
    "Lequel faut-il retenir pour estimer la dispersion de la méthode ?",
    "σ_n, car il donne une incertitude plus petite",
    "s, car son carré estime la variance sans biais",
    "σ_n, car tous les binômes ont été pris en compte",
)
LARGEST = question(
    "Quelle grandeur contribue le plus à l'incertitude sur c_0 ?",
    "le volume prélevé à la pipette",
    "le volume équivalent",
    "la concentration de la soude",
)
SMOOTHING = question(
    "Que devient la dispersion des valeurs de y ?",
    "elle augmente, car il reste moins de points",
    "elle est inchangée, car la sonde est la même",
    "elle diminue, car les erreurs aléatoires se compensent en partie",
)
ONE_DRAW = question(
    "Peut-il en déduire lequel donne le volume le plus proche ?",
    "oui, il suffit de comparer ses trois résultats à V_0",
    "oui, à condition que la balance affiche le centigramme",
    "non, le hasard peut avoir favorisé l'un des récipients",
)
MORE = question(
    "Avec quatre fois plus de mesures, que deviendrait à peu près l'incertitude-type ?",
    "elle resterait inchangée",
    "elle serait divisée par quatre",
    "elle serait divisée par deux",
    "elle doublerait",
)
GROUPS = question(
    "Comparer s(v_gr) à vos propres résultats. Duquel est-il le plus proche ?",
    "l'écart-type expérimental s(v)",
    "l'incertitude-type de la moyenne, u(v)",
)
METERS = question(
    "Which instrument gives the smallest uncertainty?",
    "the first multimeter",
    "the second multimeter",
    "the analogue ohmmeter",
)
IMPROVE = question("To reduce the uncertainty on v, which measurement should be improved?", "the distance", "the time")
TARGETS = question("Quelle cible montre une forte erreur aléatoire ?", "cible 1", "cible 2", "cible 3", "cible 4")
FIT = question("Que vérifier ?", "que les résidus sont sans tendance", "que r² dépasse 0,99")
ORBIT = question("Which?", "v = √((G M)/d)", "v = √(d/(G M))")
RANKS = "Quel groupe a une valeur impossible ?", {str(rank): f"numéro {rank}" for rank in range(1, 11)}
AGREE = "Les deux méthodes sont-elles compatibles ?", {"yes": "oui, compatibles", "no": "non, incompatibles"}
AGREE_EN = "Are the two meters compatible?", {"yes": "yes, compatible", "no": "no, incompatible"}
BIAS = (
    "Les mesures révèlent-elles un biais pour le bécher ?",
    {"yes": "oui, elles révèlent un biais", "no": "non, aucun biais décelable"},
)
INSIDE = "Cette durée appartient-elle à l'intervalle de confiance ?", {"yes": "oui", "no": "non"}

MEAN = (Sought("V_2", is_result=True), "mL")
HARDNESS = (Sought("c", is_result=True, expanded=True), "mmol/L")
SPEED = (Sought("c", is_result=True), "m/s")
VOLTAGE = (Sought("U", is_result=True), "V")
U_BURETTE = (Sought("u(V_eq)"), "mL")
U_DISTANCE = (Sought("u(D)"), "cm")
DEVIATION = (Sought("s(V_2)"), "mL")
Z = (Sought("z"), "")
GAP = (Sought("epsilon"), "%")
RELATIVE = (Sought("u_r(c)"), "%")
PERIOD = (Sought("T"), "ms")
MASS = (Sought("m"), "µg")
